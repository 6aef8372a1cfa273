import type * as F from '../../index.js';
import type { InputAt, ValueOf } from '../common/variants.js';
import type { Fields } from './fields.js';
import type { ByRecord, Filled, Inputs, IssuerInput, Payee, Values } from './section-types.js';

type Input<Name extends keyof Fields> = InputAt<Fields, Filled, Name>;

/** T, as read. */
export interface Irs1220Transmitter extends ValueOf<Fields['transmitter']> {}
/** T, to write. */
export interface Irs1220TransmitterInput extends Input<'transmitter'> {}
/** A, as read. */
export interface Irs1220Issuer extends ValueOf<Fields['issuer']> {}
/** A, to write. */
export interface Irs1220IssuerInput extends Input<'issuer'> {}
/** The common part of B, as read. */
export interface Irs1220Payee extends ValueOf<Fields['payee']> {}
/** The common part of B, to write. */
export interface Irs1220PayeeInput extends Input<'payee'> {}
/** The 1099-NEC part of B, as read. */
export interface Irs1220NecTail extends ValueOf<Fields['necTail']> {}
/** The 1099-NEC part of B, to write. */
export interface Irs1220NecTailInput extends Input<'necTail'> {}
/** The 1099-MISC part of B, as read. */
export interface Irs1220MiscTail extends ValueOf<Fields['miscTail']> {}
/** The 1099-MISC part of B, to write. */
export interface Irs1220MiscTailInput extends Input<'miscTail'> {}
/** The 1099-INT part of B, as read. */
export interface Irs1220IntTail extends ValueOf<Fields['intTail']> {}
/** The 1099-INT part of B, to write. */
export interface Irs1220IntTailInput extends Input<'intTail'> {}
/** The 1099-DIV part of B, as read. */
export interface Irs1220DivTail extends ValueOf<Fields['divTail']> {}
/** The 1099-DIV part of B, to write. */
export interface Irs1220DivTailInput extends Input<'divTail'> {}
/** The raw part of any other B, as read. */
export interface Irs1220OtherTail extends ValueOf<Fields['otherTail']> {}
/** The raw part of any other B, to write. */
export interface Irs1220OtherTailInput extends Input<'otherTail'> {}
/** C, as read. */
export interface Irs1220Totals extends ValueOf<Fields['totals']> {}
/** C, to write. */
export interface Irs1220TotalsInput extends Input<'totals'> {}
/** K, as read. */
export interface Irs1220StateTotals extends ValueOf<Fields['stateTotals']> {}
/** K, to write. */
export interface Irs1220StateTotalsInput extends Input<'stateTotals'> {}
/** F, as read. */
export interface Irs1220End extends ValueOf<Fields['end']> {}
/** F, to write. */
export interface Irs1220EndInput extends Input<'end'> {}

/** The forms whose B records are read in full, and `other`. */
export type Irs1220Form = 'nec' | 'misc' | 'int' | 'div' | 'other';

/** One issuer's returns of one form, with their totals. */
export interface Irs1220Returns<K extends Irs1220Form, V extends ByRecord = Values> {
  issuer: V['issuer'];
  payees: Payee<K, V>[];
  totals: V['totals'];
  stateTotals: V['stateTotals'][];
}

/** One issuer's returns of one form, to write. */
export interface Irs1220ReturnsInput<K extends Irs1220Form, I extends ByRecord = Inputs> {
  issuer: IssuerInput<K, I>;
  payees: readonly Payee<K, I>[];
  totals?: I['totals'] | undefined;
  stateTotals?: readonly I['stateTotals'][] | undefined;
}

/** What `irs1220.decode` returns. */
export interface Irs1220File<V extends ByRecord = Values> {
  transmitter: V['transmitter'];
  issuers: { [K in Irs1220Form]: { kind: K; value: Irs1220Returns<K, V> } }[Irs1220Form][];
  end: V['end'];
}

/** What `irs1220.encode` takes. */
export interface Irs1220FileInput<I extends ByRecord = Inputs> {
  transmitter: I['transmitter'];
  issuers: readonly { [K in Irs1220Form]: { kind: K; value: Irs1220ReturnsInput<K, I> } }[Irs1220Form][];
  end?: I['end'] | undefined;
}

type Line<Path extends string, Name extends keyof Fields> = F.LineType<Path, Values[Name], Inputs[Name]>;

type ReturnsLine<K> = K extends Irs1220Form
  ? | F.LineType<`issuers.${K}.issuer`, Irs1220Issuer, IssuerInput<K, Inputs>>
    | F.LineType<`issuers.${K}.payees`, Payee<K, Values>, Payee<K, Inputs>>
    | Line<`issuers.${K}.totals`, 'totals'>
    | Line<`issuers.${K}.stateTotals`, 'stateTotals'>
  : never;

/** The kinds of row in a stream. */
export type Irs1220Line = Line<'transmitter', 'transmitter'> | ReturnsLine<Irs1220Form> | Line<'end', 'end'>;

/** The type of `irs1220`. */
export interface Irs1220Layout extends F.Layout<Irs1220File, Irs1220FileInput, Irs1220Line> {}
