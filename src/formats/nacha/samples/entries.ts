// Makes a generated entry and its addenda agree with each other and with their SEC code.
import type { EntryClass } from '../classes.js';
import { CREDITS, DEBITS, carriesNoMoney, isDebit, isReturn, isZeroDollar, typeOfAddenda } from '../codes.js';
import { type AddendaDraft, IAT_ADDENDA, SPARE_ADDENDA } from './addenda.js';
import { type Hint, hint, type Random } from './hint.js';

interface Draft {
  readonly entry: { readonly transactionCode: string; readonly amount: number };
  readonly addenda?: readonly AddendaDraft[];
}

/** Small enough that the totals of a million entries fit their fields. */
const LARGEST = 5_000_00;

const EVERYDAY = ['22', '27', '32', '37'];

const ofType = ({ addenda = [] }: Draft, type: string): AddendaDraft[] =>
  addenda.filter((one) => typeOfAddenda(one) === type);

/** One entry in ten that was drawn with an addenda 99 stays a return. */
const returnIn = (draft: Draft, random: Random): AddendaDraft[] =>
  random() < 0.1 ? ofType(draft, '99').slice(0, 1) : [];

/** The codes that pass a test, or all of them if none does. */
const preferring = (codes: readonly string[], test: (code: string) => boolean): readonly string[] =>
  codes.some(test) ? codes.filter(test) : codes;

const codeFor = (drawn: string, allowed: readonly string[], random: Random): string => {
  const forward = preferring(allowed, (code) => !isReturn(code));
  if (forward.includes(drawn) && random() < 0.25) return drawn;
  const everyday = preferring(forward, (code) => EVERYDAY.includes(code));
  return everyday[Math.floor(random() * everyday.length)]!;
};

const entryFor = ({ entry }: Draft, rules: EntryClass, returned: boolean, random: Random): Draft['entry'] => {
  const forward = codeFor(entry.transactionCode, rules.transactions ?? [...CREDITS, ...DEBITS], random);
  const free = rules.limit === 0 || carriesNoMoney(forward);
  return {
    ...entry,
    transactionCode: returned ? forward.slice(0, 1) + (isDebit(forward) ? '6' : '1') : forward,
    amount: free ? 0 : 1 + Math.floor(random() * Math.min(LARGEST, rules.limit ?? LARGEST)),
  };
};

export const amount: Hint = hint<Draft['entry']>((entry) =>
  carriesNoMoney(entry.transactionCode) ? { ...entry, amount: 0 } : entry,
);

export const entryOf = (rules: EntryClass): Hint =>
  hint<Draft>((draft, random) => {
    const returned = rules.addenda?.type === '98' ? [] : returnIn(draft, random);
    const entry = entryFor(draft, rules, returned.length > 0, random);
    if (returned.length > 0 || !rules.addenda) return { entry, addenda: returned };
    const { type, min, max } = rules.addenda;
    const drawn = ofType(draft, type).slice(0, max);
    const needed = min === 1 || (rules.carriesRemittance && isZeroDollar(entry.transactionCode));
    return { entry, addenda: needed && drawn.length === 0 ? [SPARE_ADDENDA[type]] : drawn };
  });

export const iatEntry: Hint = hint<Draft>((draft, random) => {
  const returned = returnIn(draft, random);
  const mandatory = IAT_ADDENDA.map((spare) => ofType(draft, typeOfAddenda(spare))[0] ?? spare);
  const optional = [...ofType(draft, '17').slice(0, 2), ...ofType(draft, '18').slice(0, 3)];
  return {
    entry: entryFor(draft, {}, returned.length > 0, random),
    addenda: [...mandatory, ...(returned.length > 0 ? returned : optional)],
  };
});

export const advEntry: Hint = hint<Draft>((draft, random) => ({ ...draft, addenda: returnIn(draft, random) }));
