// The types of a file, named so that an editor shows them briefly. Their fields come from the records.
import type * as F from '../../index.js';
import type { Named, Priced } from './payment.js';
import type * as records from './records/index.js';

type Records = typeof records;
type Name = keyof Records;
type Plain<T> = { [K in keyof T]: T[K] } & {};

type Value<N> = N extends Name ? F.TypeOf<Records[N]> : never;

/** The input of a record, with the fields `Computed` made optional. */
type Input<N, Computed> = N extends Name
  ? F.InputOf<Records[N]> extends infer I
    ? Plain<Omit<I, Computed & string> & Partial<Pick<I, Computed & keyof I>>>
    : never
  : never;

/** A batch's SEC code in lower case; `iatCor` is a notification of change to IAT entries. */
export type NachaBatchKind = { [N in Name]: N extends `${infer Kind}Entry` ? Kind : never }[Name] | 'iatCor';

interface Answers {
  a98Refused: 'addenda98Refused';
  a99Dishonored: 'addenda99Dishonored';
  a99Contested: 'addenda99Contested';
  other: 'otherAddenda';
}

export interface DomesticAddenda extends Answers {
  a02: 'addenda02';
  a05: 'addenda05';
  a98: 'addenda98';
  a99: 'addenda99';
}

export type AdvAddenda = Pick<DomesticAddenda, 'a99' | 'other'>;

type IatType = 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17 | 18;
export type IatAddenda = { [T in IatType as `a${T}`]: `addenda${T}` } & Answers & {
    a98: 'iatAddenda98';
    a99: 'iatAddenda99';
  };

type IatKind = 'iat' | 'iatCor';

// The records of each kind of batch, by name.
type HeaderOf<K> = K extends IatKind ? 'iatBatchHeader' : 'batchHeader';
type EntryOf<K extends NachaBatchKind> = K extends IatKind ? 'iatEntry' : `${K}Entry`;
type AddendaOf<K> = K extends IatKind ? IatAddenda : K extends 'adv' ? AdvAddenda : DomesticAddenda;
type ControlOf<K> = K extends 'adv' ? 'advBatchControl' : 'batchControl';

// The fields that writing fills in.
type InHeader<K> =
  | 'serviceClassCode'
  | 'standardEntryClassCode'
  | 'iatIndicator'
  | 'originatorStatusCode'
  | 'batchNumber'
  | (K extends 'enr' | 'rck' ? 'companyEntryDescription' : never);
type InEntry = 'checkDigit' | 'addendaRecordIndicator' | 'traceNumber' | 'sequenceNumber';
type InAddenda<K> = K extends 'adv' ? never : 'traceNumber' | 'addendaSequenceNumber' | 'entryDetailSequenceNumber';

/** An entry names its bank by `routingNumber`, by `receivingDfiIdentification`, or by both. */
type Routed<N> =
  | Plain<Input<N, InEntry> & { routingNumber?: string | undefined }>
  | Plain<Input<N, InEntry | 'receivingDfiIdentification'> & { routingNumber: string }>;

type EntryInput<N> = Plain<Priced<Named<Routed<N>>>>;

type Addenda<Names> = { [A in keyof Names]: { kind: A; value: Value<Names[A]> } }[keyof Names];
type AddendaInput<Names, Computed> = { [A in keyof Names]: { kind: A; value: Input<Names[A], Computed> } }[keyof Names];

/** One addenda among the records `Names`, before any control. */
export type AddendaSection<Names> = F.Section<
  Addenda<Names>,
  AddendaInput<Names, never>,
  F.PartsShape<'oneOf', { [A in keyof Names]: F.LineShape<Value<Names[A]>, Input<Names[A], never>> }>
>;

/** An entry and its addenda, in a batch of the kind `K`. */
export interface NachaEntry<K extends NachaBatchKind> {
  entry: Value<EntryOf<K>>;
  addenda: Addenda<AddendaOf<K>>[];
}

/** An entry to write, in a batch of the kind `K`. */
export interface NachaEntryInput<K extends NachaBatchKind> {
  entry: EntryInput<EntryOf<K>>;
  addenda?: readonly AddendaInput<AddendaOf<K>, InAddenda<K>>[];
}

/** The records of a batch of the kind `K`. */
export interface NachaBatch<K extends NachaBatchKind> {
  header: Value<HeaderOf<K>>;
  entries: NachaEntry<K>[];
  control: Value<ControlOf<K>>;
}

/** A batch to write, of the kind `K`. */
export interface NachaBatchInput<K extends NachaBatchKind> {
  header: Input<HeaderOf<K>, InHeader<K>>;
  entries: readonly NachaEntryInput<K>[];
  control?: Input<ControlOf<K>, string> | undefined;
}

/** What `nacha.decode` returns. The totals of its control are bigints in a file of ADV batches. */
export interface NachaFile {
  header: Value<'fileHeader'>;
  batches: { [K in NachaBatchKind]: { kind: K; value: NachaBatch<K> } }[NachaBatchKind][];
  control: Value<'fileControl' | 'advFileControl'>;
}

/** What `nacha.encode` takes: business data, and any computed field that should be checked instead. */
export interface NachaFileInput {
  header: Input<'fileHeader', never>;
  batches: readonly { [K in NachaBatchKind]: { kind: K; value: NachaBatchInput<K> } }[NachaBatchKind][];
  control?: Input<'fileControl' | 'advFileControl', string>;
}

type Line<Path extends string, N, Computed> = F.LineType<Path, Value<N>, Input<N, Computed>>;

/** A control may be left out as a whole. */
type ControlLine<Path extends string, N> = F.LineType<Path, Value<N>, Input<N, string> | undefined>;

type AddendaLines<Path extends string, Names, Computed> = {
  [A in keyof Names & string]: Line<`${Path}.${A}`, Names[A], Computed>;
}[keyof Names & string];

type BatchLines<Path extends string, K extends NachaBatchKind> =
  | Line<`${Path}.header`, HeaderOf<K>, InHeader<K>>
  | F.LineType<`${Path}.entries.entry`, Value<EntryOf<K>>, EntryInput<EntryOf<K>>>
  | AddendaLines<`${Path}.entries.addenda`, AddendaOf<K>, InAddenda<K>>
  | ControlLine<`${Path}.control`, ControlOf<K>>;

/** Every kind of line in a file. `Row<NachaLine>` is what a stream yields, and `RowInput<NachaLine>` what it takes. */
export type NachaLine =
  | Line<'header', 'fileHeader', never>
  | { [K in NachaBatchKind]: BatchLines<K extends 'adv' ? 'control.adv.batches' : `batches.${K}`, K> }[NachaBatchKind]
  | ControlLine<'control.file', 'fileControl'>
  | ControlLine<'control.adv.file', 'advFileControl'>;

/** The type of the layout `nacha`. */
export type NachaLayout = F.Layout<NachaFile, NachaFileInput, NachaLine>;
