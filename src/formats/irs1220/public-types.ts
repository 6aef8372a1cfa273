import type * as F from '../../index.js';
import type { Fields } from './fields.js';
import type { Irs1220Form, Irs1220Issuer } from './record-types.js';
import type { ByRecord, Inputs, IssuerInput, Payee, Values } from './section-types.js';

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
