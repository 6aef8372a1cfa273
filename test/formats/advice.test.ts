import * as F from 'fixed-width-ts';
import { efw2, efw2Edition } from 'fixed-width-ts/formats/efw2';
import { icesa } from 'fixed-width-ts/formats/icesa';
import { irs1220 } from 'fixed-width-ts/formats/irs1220';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { expect, test } from 'vitest';
import { issuesOf } from '../support/results.js';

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
