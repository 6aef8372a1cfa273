// The entries of a batch, each with its addenda. A rule on one entry holds only that entry in memory.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { advAddenda, type AnyAddenda, iatAddenda } from './addenda.js';
import type { EntriesShape, Entry, TracedEntry } from './batch-controls.js';
import type { Allowance, EntryClass } from './classes.js';
import { carriesNoMoney, isZeroDollar, typeOfAddenda } from './codes.js';
import * as records from './records/index.js';
import * as samples from './samples/entries.js';
import { warning } from './warning.js';

export type Entries<E> = F.Section<unknown, never, EntriesShape<E>>;

interface WithAddenda {
  readonly entry: Entry;
  readonly addenda: readonly { readonly kind: string }[];
}

type AdvEntry = F.TypeOf<typeof records.advEntry>;
type EntrySection = F.Section<WithAddenda, never>;

const withAddenda = (entry: F.RecordCodec<Entry, never>, addenda: AnyAddenda): EntrySection =>
  F.sequence({ entry, addenda: pipe(F.many(addenda, { max: 9999 }), F.withDefault([])) });

const oneOrMore = <E>(entry: EntrySection): Entries<E> => F.many(entry, { min: 1 }) as Entries<E>;

const zeroUnlessLive = F.refine(
  ({ amount, transactionCode }: Entry) => amount === 0 || !carriesNoMoney(transactionCode),
  { field: 'amount', ...warning('zero-amount', 'the amount of a prenote or a zero-dollar entry should be 0') },
);

const describe = ({ type, min, max }: Allowance): string =>
  max === 1 ? `${min === 1 ? 'one' : 'at most one'} addenda ${type}` : `addenda ${type} only`;

const allowing = (name: string, allowance: Allowance | undefined) => {
  const { type, max = 0 } = allowance ?? {};
  const takes = allowance ? describe(allowance) : 'no addenda';
  return F.refine(
    ({ addenda }: WithAddenda) =>
      addenda.length === 0 ||
      (addenda.length === 1 && typeOfAddenda(addenda[0]!) === '99') ||
      (addenda.length <= max && addenda.every((one) => typeOfAddenda(one) === type)),
    warning('unexpected-addenda', `${name} entries take ${takes}, and a return takes one addenda 99`),
  );
};

const requiring = (name: string, { addenda: allowance, carriesRemittance }: EntryClass) => {
  const which = carriesRemittance ? `zero-dollar ${name}` : name;
  return F.refine(
    ({ entry, addenda }: WithAddenda) =>
      addenda.length > 0 || (carriesRemittance === true && !isZeroDollar(entry.transactionCode)),
    warning('missing-addenda', `${which} entries need an addenda ${allowance?.type}`),
  );
};

export const entriesOf = (
  name: string,
  entry: F.RecordCodec<TracedEntry, never>,
  addenda: AnyAddenda,
  rules: EntryClass,
): Entries<TracedEntry> =>
  pipe(
    withAddenda(pipe(entry, samples.amount, zeroUnlessLive), addenda),
    samples.entryOf(rules),
    allowing(name, rules.addenda),
    (section) => (rules.addenda?.min === 1 || rules.carriesRemittance ? requiring(name, rules)(section) : section),
    oneOrMore<TracedEntry>,
  );

export const advEntries: Entries<AdvEntry> = pipe(
  withAddenda(records.advEntry, advAddenda),
  samples.advEntry,
  allowing('ADV', undefined),
  oneOrMore<AdvEntry>,
);

const IAT_MANDATORY = ['10', '11', '12', '13', '14', '15', '16'];
const IAT_ORDER = /^(10,)?(11,)?(12,)?(13,)?(14,)?(15,)?(16,)?((17,){0,2}(18,){0,5}|99,)$/;

export const iatEntries: Entries<TracedEntry> = pipe(
  withAddenda(pipe(records.iatEntry, samples.amount, zeroUnlessLive), iatAddenda),
  samples.iatEntry,
  F.refine(
    ({ addenda }) => IAT_ORDER.test(addenda.map((one) => `${typeOfAddenda(one)},`).join('')),
    warning('unexpected-addenda', 'IAT addenda run from 10 to 16, then come up to two 17 and five 18, or one 99'),
  ),
  F.refine(
    ({ addenda }) => IAT_MANDATORY.every((type) => addenda.some((one) => typeOfAddenda(one) === type)),
    warning('missing-addenda', 'IAT entries need each of the addenda 10 to 16'),
  ),
  oneOrMore<TracedEntry>,
);
