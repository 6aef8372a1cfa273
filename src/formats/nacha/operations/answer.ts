// What a return and a notification of change share: the entry goes back to its sender, in a file of its own.
import { left, right } from 'fp-ts/lib/Either.js';
import { checkDigitOf, CREDITS, DEBITS, isDebit, isReturn, isRoutingNumber } from '../codes.js';
import type { NachaBatchKind } from '../file-types.js';
import { type Batch, type BatchOf, type Item, itemsOf, type NachaDraft, withHeader } from './draft.js';
import { refusal, type Result } from './refusals.js';

export type Answerable = BatchOf<Exclude<NachaBatchKind, 'adv'>>;

/** A trace number, or an item of a batch's `entries`. */
export type Which = string | Item;

export interface Original<B extends Answerable = Answerable> {
  readonly batch: B;
  readonly item: Item<B>;
}

const cannot = (path: string, message: string): Result<never> => left([refusal('cannot-answer', path, message)]);

export const originalIn = ({ batches }: NachaDraft, which: Which): Result<Original> => {
  const [found, twin] = batches.flatMap((batch, b) =>
    batch.kind === 'adv'
      ? []
      : itemsOf(batch).flatMap((item, e) =>
          item === which || item.entry.traceNumber === which
            ? [{ batch, item, path: `batches.${b}.${batch.kind}.entries.${e}` }]
            : [],
        ),
  );
  if (batches.some(({ kind }) => kind === 'adv')) return cannot('', 'an accounting advice takes no answer');
  if (!found)
    return cannot('', "the file has no such entry; give its 15-digit trace number, or an item of a batch's entries");
  const { entry } = found.item;
  if (twin) return cannot(twin.path, `${found.path} has this trace number too; give the item of entries that you mean`);
  if (isReturn(entry.transactionCode)) return cannot(found.path, 'this entry is itself a return or a notification');
  return entry.traceNumber
    ? right(found)
    : cannot(found.path, 'this entry has no trace number yet; use the file as sent');
};

/** The fields by which an addenda 98 or 99 names its original. */
export const naming = ({
  entry,
}: Item<Answerable>): Record<'originalEntryTraceNumber' | 'originalReceivingDfiIdentification', string> => ({
  originalEntryTraceNumber: entry.traceNumber ?? '',
  originalReceivingDfiIdentification: entry.receivingDfiIdentification,
});

/** What changes in the entry. */
interface Turned extends Pick<
  Item<Answerable>['entry'],
  'transactionCode' | 'receivingDfiIdentification' | 'checkDigit'
> {
  readonly addendaRecordIndicator: undefined;
  readonly traceNumber: undefined;
  readonly numberOfAddendaRecords?: undefined;
}

export const turnedBack = ({ batch, item: { entry } }: Original): Turned => {
  const { transactionCode: code } = entry;
  const bank = batch.value.header.originatingDfiIdentification.slice(0, 8);
  const answers = (isDebit(code) ? DEBITS : CREDITS).filter(isReturn);
  return {
    transactionCode: answers.find((answer) => answer[0] === code[0]) ?? code,
    receivingDfiIdentification: bank,
    checkDigit: checkDigitOf(bank),
    addendaRecordIndicator: undefined,
    traceNumber: undefined,
    ...('numberOfAddendaRecords' in entry && { numberOfAddendaRecords: undefined }),
  };
};

/** A company's id cannot be a destination, so the answer to its file goes from the receiving bank to the company's. */
export const fileOf = ({ header }: NachaDraft, { item }: Original, answer: Batch, created: string): NachaDraft => {
  const receiver = item.entry.receivingDfiIdentification + item.entry.checkDigit;
  const parties = isRoutingNumber(header.immediateOrigin)
    ? {
        immediateDestination: header.immediateOrigin,
        immediateDestinationName: header.immediateOriginName,
        immediateOrigin: header.immediateDestination,
        immediateOriginName: header.immediateDestinationName,
      }
    : { immediateOrigin: receiver, immediateOriginName: '' };
  const dated = { fileCreationDate: created, fileCreationTime: null, fileIdModifier: 'A', referenceCode: '' };
  const batch = withHeader(answer, {
    // All nine digits, as eight may look as if they had lost a zero.
    originatingDfiIdentification: receiver,
    originatorStatusCode: '1',
    settlementDate: null,
    serviceClassCode: undefined,
    batchNumber: undefined,
  });
  return { header: { ...header, ...parties, ...dated }, batches: [batch] };
};
