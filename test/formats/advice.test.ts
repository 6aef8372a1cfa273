import * as F from 'fixed-width-ts';
import { efw2, efw2Edition } from 'fixed-width-ts/formats/efw2';
import { icesa } from 'fixed-width-ts/formats/icesa';
import { irs1220 } from 'fixed-width-ts/formats/irs1220';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { expect, test } from 'vitest';
import { issuesOf } from '../support/results.js';
import { ann, batchOf, fileOf } from './nacha-fixtures.js';

const long = 'X'.repeat(99);

test.each([
  ['nacha', nacha, { header: { immediateOriginName: long } }],
  ['efw2', efw2, { submitter: { submitterName: long } }],
  ['efw2Edition', efw2Edition(2020), { submitter: { submitterName: long } }],
  ['icesa', icesa, { transmitter: { name: long } }],
  ['irs1220', irs1220, { transmitter: { companyName: long } }],
])('%s does not advise widening a field', (_, layout, file) => {
  const advises = (one) => issuesOf(one.encode(file)).some(({ message }) => /widen/.test(message));
  expect([advises(layout), advises(F.layout(layout, { standard: false }))]).toEqual([false, true]);
});

test.each([
  [{ dfiAccountNumber: '123456789012345678' }, {}, /check it against its source/, /shorten/],
  [{ amount: 12.5 }, {}, /such as cents$/, /round/],
  [{ routingNumber: '0210000210' }, {}, /nine digits; copy it again/, /shorter/],
  [{ receivingDfiIdentification: '21000021' }, {}, /give all nine/, /8 digits/],
  [{}, { effectiveEntryDate: '1950-01-01' }, /the year must be in \d{4}-\d{4}/, /firstYear/],
])('ACH advice is safe to follow: %j %j', (entry, header, says, never) => {
  const [{ message }] = issuesOf(nacha.encode(fileOf(batchOf('ppd', [{ entry: { ...ann, ...entry } }], header))));
  expect(message).toMatch(says);
  expect(message).not.toMatch(never);
});
