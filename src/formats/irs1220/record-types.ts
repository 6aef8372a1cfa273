import type { InputAt, ValueOf } from '../common/variants.js';
import type { Fields, Filled } from './fields.js';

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
