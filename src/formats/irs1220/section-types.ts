import type * as F from '../../index.js';
import type * as Named from './record-types.js';
import type { InputOf, Side } from '../common/variants.js';
import type { Fields } from './fields.js';

interface Lines {
  transmitter: F.LineShape<Named.Irs1220Transmitter, Named.Irs1220TransmitterInput>;
  issuer: F.LineShape<Named.Irs1220Issuer, Named.Irs1220IssuerInput>;
  payee: F.LineShape<Named.Irs1220Payee, Named.Irs1220PayeeInput>;
  necTail: F.LineShape<Named.Irs1220NecTail, Named.Irs1220NecTailInput>;
  miscTail: F.LineShape<Named.Irs1220MiscTail, Named.Irs1220MiscTailInput>;
  intTail: F.LineShape<Named.Irs1220IntTail, Named.Irs1220IntTailInput>;
  divTail: F.LineShape<Named.Irs1220DivTail, Named.Irs1220DivTailInput>;
  otherTail: F.LineShape<Named.Irs1220OtherTail, Named.Irs1220OtherTailInput>;
  totals: F.LineShape<Named.Irs1220Totals, Named.Irs1220TotalsInput>;
  stateTotals: F.LineShape<Named.Irs1220StateTotals, Named.Irs1220StateTotalsInput>;
  end: F.LineShape<Named.Irs1220End, Named.Irs1220EndInput>;
}

export interface Values extends Side<Lines, 'value'> {}
export interface Inputs extends Side<Lines, 'input'> {}

export type ByRecord = Record<keyof Fields, unknown>;

export type Payee<K extends Named.Irs1220Form, R extends ByRecord> = R['payee'] & R[`${K}Tail`];

/** Only a known form implies its type of return. */
export type IssuerInput<K extends Named.Irs1220Form, I extends ByRecord> = I['issuer'] &
  (K extends 'other' ? { typeOfReturn: string } : unknown);

export type ReturnsShape<K extends Named.Irs1220Form, V extends ByRecord, I extends ByRecord> = F.PartsShape<
  'sequence',
  {
    issuer: F.LineShape<V['issuer'], IssuerInput<K, I>>;
    payees: F.InnerShape<'many', F.LineShape<Payee<K, V>, Payee<K, I>>>;
    totals: F.LineShape<V['totals'], I['totals']>;
    stateTotals: F.InnerShape<'many', F.LineShape<V['stateTotals'], I['stateTotals']>>;
  }
>;

type PayeeRecord<K extends Named.Irs1220Form> = F.RecordCodec<
  Payee<K, Values>,
  InputOf<Fields['payee']> & Inputs[`${K}Tail`]
>;

export type Records = {
  readonly [Name in 'transmitter' | 'issuer' | 'totals' | 'stateTotals' | 'end']: F.RecordCodec<
    Values[Name],
    InputOf<Fields[Name]>
  >;
} & { readonly [K in Named.Irs1220Form as `${K}Payee`]: PayeeRecord<K> };
