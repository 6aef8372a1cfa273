// How a payment is stated on writing. A record holds cents and a code, but people have dollars and words.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { changed } from '../common/changed.js';
import type { NachaTransactionCode } from './codes.js';

// prettier-ignore
const CODES_BY_NAME = {
  checkingCredit: '22', checkingCreditPrenote: '23', checkingCreditZeroDollar: '24', checkingCreditReturn: '21',
  checkingDebit: '27', checkingDebitPrenote: '28', checkingDebitZeroDollar: '29', checkingDebitReturn: '26',
  savingsCredit: '32', savingsCreditPrenote: '33', savingsCreditZeroDollar: '34', savingsCreditReturn: '31',
  savingsDebit: '37', savingsDebitPrenote: '38', savingsDebitZeroDollar: '39', savingsDebitReturn: '36',
  ledgerCredit: '42', ledgerCreditPrenote: '43', ledgerCreditZeroDollar: '44', ledgerCreditReturn: '41',
  ledgerDebit: '47', ledgerDebitPrenote: '48', ledgerDebitZeroDollar: '49', ledgerDebitReturn: '46',
  loanCredit: '52', loanCreditPrenote: '53', loanCreditZeroDollar: '54', loanCreditReturn: '51',
  loanDebit: '55', loanDebitReturn: '56',
} as const satisfies Record<string, NachaTransactionCode>;

/** What may stand for a transaction code on writing. */
export type NachaTransactionName = keyof typeof CODES_BY_NAME;

const ACCOUNT_TYPES = ['checking', 'savings', 'ledger', 'loan'] as const;

/** A transaction name without its account type, such as `credit` in `checkingCredit`. */
type Movement = `${'credit' | 'debit'}${'' | 'Prenote' | 'ZeroDollar' | 'Return'}`;

/** Fields of an entry to write. They are `unknown` because they have not been validated yet. */
export interface Payment {
  readonly transactionCode?: unknown;
  readonly accountType?: unknown;
  readonly amount?: unknown;
  readonly dollars?: unknown;
}

export type Named<I> = I extends { transactionCode: NachaTransactionCode }
  ? Omit<I, 'transactionCode'> & {
      transactionCode: NachaTransactionCode | NachaTransactionName | Movement;
      accountType?: (typeof ACCOUNT_TYPES)[number] | undefined;
    }
  : I;

export type Priced<I> = I extends unknown
  ? (I & { dollars?: undefined }) | (Omit<I, 'amount'> & { dollars: string | number; amount?: undefined })
  : never;

/** Ignores case and separators, since a spreadsheet may have `Checking credit`. */
const withoutStyle = (name: string): string => name.toLowerCase().replace(/[ _-]/g, '');

const CODES = new Map(Object.entries(CODES_BY_NAME).map(([name, code]) => [withoutStyle(name), code]));

/** By type of account, and then by the rest of the name. */
const CODES_BY_ACCOUNT = new Map<string, ReadonlyMap<string, string>>(
  ACCOUNT_TYPES.map((type) => [
    type,
    new Map(
      [...CODES].filter(([name]) => name.startsWith(type)).map(([name, code]) => [name.slice(type.length), code]),
    ),
  ]),
);

const MOVEMENTS = CODES_BY_ACCOUNT.get('checking')!;

/** The commonest words need no change, and are much quicker to look up than to change. */
const normalized = (name: string): string =>
  MOVEMENTS.has(name) || CODES_BY_ACCOUNT.has(name) ? name : withoutStyle(name);

const isWord = (code: unknown): code is string => typeof code === 'string' && code.charCodeAt(0) > 64;

/** The digits that a name stands for. Anything else stays as it is. */
export const codeFor = <C>(code: C): C | NachaTransactionCode => (isWord(code) && CODES.get(normalized(code))) || code;

/** The first digit of a code tells the type of account. */
const accountOf = (code: unknown): string | undefined =>
  typeof code === 'string' ? ACCOUNT_TYPES[code.charCodeAt(0) - 50] : undefined;

const normalizedType = ({ accountType }: Payment): string =>
  typeof accountType === 'string' ? normalized(accountType) : '';

const codeOf = (entry: Payment): unknown => {
  const { transactionCode: given } = entry;
  return (isWord(given) && CODES_BY_ACCOUNT.get(normalizedType(entry))?.get(normalized(given))) || codeFor(given);
};

/**
 * Replaces a name with its code. An `accountType` that contradicts the code is left in, so that the entry is refused
 * even if the user ignores that issue.
 */
const withCode = (entry: Payment): Payment => {
  const transactionCode = codeOf(entry);
  if (entry.accountType !== undefined && accountOf(transactionCode) === normalizedType(entry))
    return changed(entry, { transactionCode, accountType: undefined });
  return transactionCode === entry.transactionCode ? entry : changed(entry, { transactionCode });
};

const isAccountType = (name: string): boolean => CODES_BY_ACCOUNT.has(name);

const isMovement = (code: unknown): boolean => isWord(code) && MOVEMENTS.has(normalized(code));

const unknownName = ({ transactionCode: name }: Payment): string =>
  isWord(name) && isAccountType(normalized(name))
    ? `${JSON.stringify(name)} is a type of account; give it as accountType, with credit (to pay into it) or debit as ` +
      'transactionCode (--column HEADING=accountType --set transactionCode=credit)'
    : `no transaction is called ${JSON.stringify(name)}; use checkingCredit or savingsCredit to pay into ` +
      'an account, checkingDebit or savingsDebit to collect from it, or a code of two digits';

/**
 * What is wrong with `accountType`. It is reported at that field because the code may come from `--set`, which has no
 * row to point at.
 */
const accountTypeError = (entry: Payment): string | undefined => {
  if (entry.accountType === undefined && !isMovement(entry.transactionCode)) return undefined;
  if (!isAccountType(normalizedType(entry))) return 'give the type of account: checking, savings, ledger or loan';
  if (accountOf(codeOf(entry)) === normalizedType(entry)) return undefined;
  return 'this type of account needs credit (to pay into it), debit or one of its own codes as transactionCode';
};

/**
 * Lets an entry take its transaction code by name, whole or with `accountType` apart. Input rules run from last to
 * first.
 */
export const acceptingCodeNames = <A, I extends Payment>(entry: F.RecordCodec<A, I>): F.RecordCodec<A, I | Named<I>> =>
  pipe(
    entry,
    F.alsoTaking<Named<I> & Payment>({ accountType: F.enumeration(ACCOUNT_TYPES) }, withCode),
    F.refineInput((given: Payment) => accountTypeError(given) === undefined, {
      field: 'accountType',
      code: 'transaction-name',
      message: (given) => accountTypeError(given) ?? '',
    }),
    F.refineInput((given: Payment) => !isWord(codeOf(given)) || isMovement(given.transactionCode), {
      field: 'transactionCode',
      code: 'transaction-name',
      message: unknownName,
    }),
  );

/** More digits than any amount has, so that the entry's own field says when one is too large. */
const EXACT = F.decimal(15, { scale: 2, sign: 'none' });

const centsOf = (dollars: unknown): number | undefined => {
  // With so few digits, the product is far less than half a cent off.
  if (typeof dollars === 'string' && /^\d{1,11}(\.\d\d?)?$/.test(dollars)) return Math.round(Number(dollars) * 100);
  const digits = typeof dollars === 'string' || typeof dollars === 'number' ? EXACT.encode(dollars) : undefined;
  return digits?._tag === 'Right' ? Number(digits.right) : undefined;
};

/**
 * Replaces `dollars` with cents. An invalid value is left in, so that the entry is refused even if the user ignores
 * that issue.
 */
const inCents = (entry: Payment): Payment => {
  const amount = entry.amount === undefined ? centsOf(entry.dollars) : undefined;
  return amount === undefined ? entry : changed(entry, { dollars: undefined, amount });
};

const dollarsError = ({ amount, dollars }: Payment): string | undefined => {
  if (dollars === undefined) return undefined;
  if (amount !== undefined) return 'both dollars and amount, which counts cents, are given; keep only the right one';
  if (centsOf(dollars) !== undefined) return undefined;
  return 'dollars is a decimal such as "1250.50", not negative and with at most two places; it is never rounded';
};

/** Lets an entry take `dollars` in place of `amount`. */
export const acceptingDollars = <A, I extends Payment>(entry: F.RecordCodec<A, I>): F.RecordCodec<A, I | Priced<I>> =>
  pipe(
    entry,
    F.alsoTaking<Priced<I> & Payment>({ dollars: F.decimal(15, { scale: 2, currency: '$' }) }, inCents, {
      dollars: 'amount',
    }),
    F.refineInput((given: Payment) => dollarsError(given) === undefined, {
      field: 'dollars',
      code: 'dollars',
      message: (given) => dollarsError(given) ?? '',
    }),
  );
