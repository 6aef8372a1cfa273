// One issuer's returns of one form: an A record, a B for each payee, a C of totals, and a K of totals for each state.
import type { Monoid } from 'fp-ts/lib/Monoid.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import * as samples from './samples.js';
import { distinct, warning } from '../common/rules.js';
import { applicable, each, stated, nullableSum } from '../common/totals.js';
import type { InputOf } from '../common/variants.js';
import { AMOUNT_CODES, FORMS, RETURNS_WITH_LOSSES } from './codes.js';
import type { Fields } from './fields.js';
import type {
  Inputs,
  Irs1220Form,
  Irs1220Issuer,
  Irs1220Payee,
  Irs1220Returns,
  Irs1220ReturnsInput,
  Irs1220StateTotals,
  Records,
  ReturnsShape,
  Values,
} from './types.js';

// Reading the amounts and the state of a B record, whatever its form.

const AMOUNTS = AMOUNT_CODES.map((code) => ({ code, name: `paymentAmount${code}` }));

/** The codes of the amounts that pass a test, in order. An edition may lack some. */
const codesWhere =
  (test: (cents: number) => boolean) =>
  (payee: object): string =>
    AMOUNTS.reduce(
      (codes, { code, name }) => (test((payee as Record<string, number>)[name] ?? 0) ? codes + code : codes),
      '',
    );

const codesInUse: (payee: object) => string = codesWhere((cents) => cents !== 0);

const codesOfLosses: (payee: object) => string = codesWhere((cents) => cents < 0);

const isSubset = (codes: string, of: string): boolean => [...codes].every((code) => of.includes(code));

const codeUnion: Monoid<string> = {
  empty: '',
  concat: (a, b) => (a === b ? a : AMOUNT_CODES.filter((code) => a.includes(code) || b.includes(code)).join('')),
};

interface Forwarded {
  readonly combinedStateCode?: unknown;
  readonly tail?: unknown;
}

/**
 * The state code of a B or K record. Other forms keep columns 544-748 as the text `tail`, which has the code at
 * 747-748.
 */
const stateOf = (record: unknown): string | null => {
  const { combinedStateCode, tail } = (record ?? {}) as Forwarded;
  const code = typeof tail === 'string' ? tail.slice(747 - 544) : combinedStateCode;
  return typeof code === 'string' && /^\d\d$/.test(code) ? code : null;
};

const statesIn = (record: unknown): readonly string[] => {
  const state = stateOf(record);
  return state === null ? [] : [state];
};

const stateUnion: Monoid<readonly string[]> = {
  empty: [],
  concat: (a, b) => (b.every((state) => a.includes(state)) ? a : [...new Set([...a, ...b])]),
};

type ReturnsSection<K extends Irs1220Form> = F.Section<
  Irs1220Returns<K>,
  Irs1220ReturnsInput<K>,
  ReturnsShape<K, Values, Inputs>
>;

type Returns = Omit<Irs1220Returns<Irs1220Form>, 'payees'> & { payees: Irs1220Payee[] };
type Input = Irs1220ReturnsInput<Irs1220Form>;

/** Nothing in a B record names its form, so the A record chooses for the whole section. */
const trapOf = (form: Irs1220Form): F.Trap => {
  if (form !== 'other') return F.columnsAre('26-27', FORMS[form].typeOfReturn);
  const known = Object.values(FORMS).map(({ typeOfReturn }) => F.columnsAre('26-27', typeOfReturn));
  return (line) => !known.some((accepts) => accepts(line));
};

/**
 * If any payee has a state code, marks the issuer for Combined Federal/State Filing and adds a K record for each state.
 */
const withStateTotals = (returns: Input): Input => {
  const { issuer, payees } = returns;
  const states = Array.isArray(payees) ? [...new Set(payees.flatMap(statesIn))].sort() : [];
  if (states.length === 0 || !issuer || (issuer.combinedFederalState ?? '1') !== '1') return returns;
  return {
    ...returns,
    issuer: issuer.combinedFederalState === undefined ? { ...issuer, combinedFederalState: '1' } : issuer,
    stateTotals: returns.stateTotals ?? states.map((combinedStateCode) => ({ combinedStateCode })),
  };
};

const isSameAccount = (a: Irs1220Payee, b: Irs1220Payee): boolean =>
  a.payeeTin !== null && a.payeeTin === b.payeeTin && a.accountNumber.trim() === b.accountNumber.trim();

const totalsAt = <Path extends string>(path: Path, options: { by?: typeof stateOf }) => ({
  ...each([path], () => [`${path}.payeeCount`, F.count('payees', options)]),
  ...each(AMOUNT_CODES, (code) => [`${path}.controlTotal${code}`, F.sum(`payees.paymentAmount${code}`, options)]),
});

/** The totals of withheld tax are optional, so zeros are accepted as blanks are. */
const taxTotals = each(['stateTaxWithheld', 'localTaxWithheld'], (name) => [
  `stateTotals.${name}Total`,
  F.fold(`payees.${name}`, nullableSum, {
    of: stated,
    by: stateOf,
    check: (total, sum) => total === sum || total === 0n,
  }),
]);

/** The section for one form. Its rules use only the fields that the B records of all forms share. */
export function returnsOf<K extends Irs1220Form>(form: K, fields: Fields, records: Records): ReturnsSection<K>;
export function returnsOf(form: Irs1220Form, fields: Fields, records: Records): F.Section<Returns, Input> {
  const known = form === 'other' ? undefined : FORMS[form];
  const payee: F.RecordCodec<Irs1220Payee, InputOf<Fields['payee']>> = records[`${form}Payee`];

  const checked = pipe(
    F.sequence({
      issuer: records.issuer,
      payees: F.many(payee, { min: 1 }),
      totals: records.totals,
      stateTotals: pipe(F.many(records.stateTotals), F.withDefault([])),
    }),
    F.trap(trapOf(form)),
    F.rule(
      'issuer.amountCodes',
      ({ amountCodes }) => !known || isSubset(amountCodes, known.amountCodes),
      warning(
        'amount-code-for-form',
        known
          ? `this form has only the amount codes ${[...known.amountCodes].join(', ')}`
          : 'this form takes any amount code',
      ),
    ),
    F.rule(
      'payees',
      (b, { issuer }) => isSubset(codesInUse(b), issuer.amountCodes),
      warning('unlisted-amount', "an amount must be zero unless the issuer's amountCodes lists its code"),
    ),
    F.rule(
      'payees',
      (b, { issuer }) => codesOfLosses(b) === '' || RETURNS_WITH_LOSSES.includes(issuer.typeOfReturn),
      warning('negative-amount', 'only a loss on a 1099-B, 1099-OID or 1099-Q may be negative'),
    ),
    F.rule(
      'payees.correctedReturn',
      (b, _, previous) => !previous || b.correctedReturn === previous.correctedReturn,
      warning('mixed-corrections', 'originals, G corrections and C corrections each need an A record of their own'),
    ),
    F.rule(
      'payees.accountNumber',
      (b, _, previous) => !previous || !isSameAccount(b, previous),
      warning('duplicate-account', 'several returns for one payee need different account numbers'),
    ),
    F.rule(
      'stateTotals.combinedStateCode',
      distinct((k: Irs1220StateTotals) => k.combinedStateCode),
      warning('duplicate-state', 'this issuer has a K record for this state already'),
    ),
  );

  const controlled = pipe(
    checked,
    F.ensure(
      {
        combined: F.count('issuer', { where: (a: Irs1220Issuer) => a.combinedFederalState === '1' }),
        forwarded: F.fold('payees', stateUnion, { of: statesIn }),
        totalled: F.fold('stateTotals', stateUnion, { of: statesIn }),
      },
      ({ combined, forwarded, totalled }) =>
        combined === 0 || (forwarded.length > 0 && forwarded.every((state) => totalled.includes(state))),
      warning('combined-filing', 'combinedFederalState is 1, which needs state codes in B records and a K for each'),
    ),
    F.controls(
      applicable(
        { ...fields, payees: { ...fields.payee, ...fields[`${form}Tail`] } },
        {
          ...each(known ? [known.typeOfReturn] : [], (type) => [
            'issuer.typeOfReturn',
            F.derive(() => type, { check: false }),
          ]),
          // A return with no money still lists code 1.
          'issuer.amountCodes': F.fold('payees', codeUnion, {
            of: codesInUse,
            map: (codes) => codes || '1',
            check: false,
          }),
          ...totalsAt('totals', {}),
          ...totalsAt('stateTotals', { by: stateOf }),
          ...taxTotals,
        },
      ),
    ),
  );

  // The years and sequence numbers are filled in by the section of the whole file.
  return pipe(
    controlled as F.Section<Returns, Input>,
    F.normalize(withStateTotals),
    F.withSamples(samples.returns(form)),
  );
}
