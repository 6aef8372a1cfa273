// The addenda that follow an entry. Any type reads under any SEC code; one that does not belong there is a warning.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { CONTESTED_CODES, DISHONORED_CODES, REFUSED_CODES } from './records/addenda.js';
import { mandatory } from './records/iat-mandatory.js';
import * as records from './records/index.js';
import type { AddendaSection, AdvAddenda, DomesticAddenda, IatAddenda } from './file-types.js';

/** Columns 4-6 choose among the layouts of types 98 and 99. The general layout stands after these and takes the rest. */
const withCode = (type: string, [first, ...others]: readonly [string, ...string[]]) =>
  F.trap(F.startsWith(`7${type}${first}`, ...others.map((code) => `7${type}${code}`)));

const a98Refused = pipe(records.addenda98Refused, withCode('98', REFUSED_CODES));
const a99Dishonored = pipe(records.addenda99Dishonored, withCode('99', DISHONORED_CODES));
const a99Contested = pipe(records.addenda99Contested, withCode('99', CONTESTED_CODES));

const domesticTypes = {
  a02: records.addenda02,
  a05: records.addenda05,
  a98Refused,
  a98: records.addenda98,
  a99Dishonored,
  a99Contested,
  a99: records.addenda99,
  other: records.otherAddenda,
};

export const domesticAddenda: AddendaSection<DomesticAddenda> = F.oneOf(domesticTypes);

export const ctxAddenda: AddendaSection<DomesticAddenda> = F.oneOf({ ...domesticTypes, a05: records.ctxAddenda05 });

export const advAddenda: AddendaSection<AdvAddenda> = F.oneOf({ a99: records.addenda99, other: records.otherAddenda });

export const iatAddenda: AddendaSection<IatAddenda> = F.oneOf({
  ...mandatory,
  a17: records.addenda17,
  a18: records.addenda18,
  a98Refused,
  a98: records.iatAddenda98,
  a99Dishonored,
  a99Contested,
  a99: records.iatAddenda99,
  other: records.otherAddenda,
});
