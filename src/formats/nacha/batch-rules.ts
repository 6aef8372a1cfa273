// What an operator asks of a batch, given its SEC code. A return copies its original, so little of this binds it.
import { MonoidAny } from 'fp-ts/lib/boolean.js';
import { flow, identity, pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { type AnyBatch, type Header, traced, totalled, type TracedEntry } from './batch-controls.js';
import { type EntryClass, notifies, ordinaryCodes } from './classes.js';
import { isReturn, LOAN_REVERSAL } from './codes.js';
import { FORWARD_RULES } from './records/iat-mandatory.js';
import { anyOf, warning } from './warning.js';

type Batch = AnyBatch<TracedEntry>;

const REVERSAL = 'REVERSAL';
const [OPERATOR, BANK, GOVERNMENT] = ['0', '1', '2'];

const limitedTo = (name: string, limit: number, bindsReturns: boolean) => (batch: Batch) =>
  pipe(
    batch,
    F.rule(
      'entries.entry.amount',
      ({ amount, transactionCode }) => amount <= limit || (!bindsReturns && isReturn(transactionCode)),
      limit === 0
        ? warning('zero-amount', `${name} entries carry no money, so the amount should be 0`)
        : warning('amount-limit', `${name} entries are limited to ${limit} cents`),
    ),
  );

const transactionsAmong = (name: string, codes: readonly string[], advised: readonly string[]) => (batch: Batch) =>
  pipe(
    batch,
    F.rule(
      'entries.entry.transactionCode',
      ({ transactionCode: code }, { header }) =>
        codes.includes(code) || isReturn(code) || header.companyEntryDescription === REVERSAL,
      warning(
        'unexpected-transaction',
        `${name} entries take the codes ${anyOf(advised)}, unless returned or reversed`,
      ),
    ),
  );

const reversingLoans = (batch: Batch): Batch =>
  pipe(
    batch,
    F.rule(
      'entries.entry.transactionCode',
      (entry, { header }) => entry.transactionCode !== LOAN_REVERSAL || header.companyEntryDescription === REVERSAL,
      warning('unexpected-transaction', 'the code 55 only reverses a loan credit, in a batch described as REVERSAL'),
    ),
  );

/** A later answer repeats the codes of the earlier ones, so the latest is looked for first. */
const REASONS = ['contestedReturnReasonCode', 'dishonoredReturnReasonCode', 'returnReasonCode', 'changeCode'];

const reasonIn = (addenda: object): string | undefined => REASONS.find((reason) => reason in addenda);

const answersAlike = (addenda: object, _: unknown, previous: object | undefined): boolean => {
  const reason = reasonIn(addenda);
  return reason === undefined || previous === undefined || reason === (reasonIn(previous) ?? reason);
};

const MIXED = warning(
  'mixed-returns',
  'forward entries, returns, dishonored returns and contested ones each need a batch of their own',
);

const ofOneKind = (batch: Batch): Batch =>
  pipe(
    batch,
    F.rule(
      'entries.entry.transactionCode',
      (entry, _, previous) => !previous || isReturn(entry.transactionCode) === isReturn(previous.transactionCode),
      MIXED,
    ),
    F.rule('entries.addenda.*', answersAlike, MIXED),
  );

/** The fields of the addenda 10 to 16, unless their entry is a return. */
export const completeIfForward = (batch: Batch): Batch =>
  Object.entries(FORWARD_RULES)
    .flatMap(([kind, rules]) =>
      rules.map(({ field, accepts, options }) =>
        F.rule(
          `entries.addenda.${kind}.${field}`,
          (addenda, { entry }: { entry: TracedEntry }) => accepts(addenda) || isReturn(entry.transactionCode),
          options,
        ),
      ),
    )
    .reduce((ruled, rule) => rule(ruled), batch);

const describedAs = (description: string) => (batch: Batch) =>
  pipe(
    batch,
    F.controls({
      'header.companyEntryDescription': F.fold('entries.entry.transactionCode', MonoidAny, {
        of: (code) => !isReturn(code),
        map: (anyForward) => (anyForward ? description : undefined),
        check: (stated) => stated === description || stated === REVERSAL,
        ...warning('entry-description', 'this SEC code has a fixed description'),
      }),
    }),
  );

const originatedBy = (statuses: readonly string[]) => (batch: AnyBatch) =>
  pipe(
    batch,
    F.controls({
      'header.originatorStatusCode': F.derive(() => statuses[0], {
        check: (stated) => stated === '' || statuses.includes(stated),
        ...warning('originator-status', `the status of this batch's originator should be ${anyOf(statuses)}`),
      }),
    }),
  );

export const fromOperator: (batch: AnyBatch) => AnyBatch = originatedBy([OPERATOR]);

const fromGovernment = (batch: AnyBatch): AnyBatch =>
  pipe(
    batch,
    F.controls({
      'header.originatorStatusCode': F.fold('entries.entry.transactionCode', MonoidAny, {
        of: (code) => !isReturn(code),
        map: (anyForward) => (anyForward ? GOVERNMENT : BANK),
        check: (stated, least) => stated === '' || stated === GOVERNMENT || stated === least,
        ...warning('originator-status', "the status of this batch's originator should be 2, or 1 in a return"),
      }),
    }),
  );

/** What the class fixes in its header is checked against the entries. A stream cannot wait for those, so it is filled in first. */
export const prefilled =
  ({ description, federal }: EntryClass) =>
  <A>(header: F.RecordCodec<A, never>): F.RecordCodec<A, never> => {
    const fill = (given: Partial<Header>): object => ({
      ...given,
      ...(description && given.companyEntryDescription === undefined && { companyEntryDescription: description }),
      ...(federal && given.originatorStatusCode === undefined && { originatorStatusCode: GOVERNMENT }),
    });
    return description || federal ? pipe(header, F.alsoTaking({}, fill)) : header;
  };

/** The rules and controls of every batch but ADV. */
export const classRules = (name: string, rules: EntryClass): ((batch: Batch) => AnyBatch) => {
  const { transactions, limit, description, federal } = rules;
  return flow(
    transactions ? transactionsAmong(name, transactions, ordinaryCodes(rules)) : identity<Batch>,
    reversingLoans,
    ofOneKind,
    limit === undefined ? identity : limitedTo(name, limit, notifies(rules)),
    description ? describedAs(description) : identity,
    traced,
    federal ? fromGovernment : originatedBy([BANK, GOVERNMENT]),
    totalled,
  );
};
