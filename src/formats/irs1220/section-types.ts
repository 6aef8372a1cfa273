import type * as F from '../../index.js';
import type { InputOf } from '../common/variants.js';
import type { Fields } from './fields.js';
import type * as Named from './public-types.js';

/** The fields of each record that controls fill in. */
export interface Filled extends Record<keyof Fields, string> {
  transmitter: 'totalPayees' | 'sequenceNumber';
  issuer: 'paymentYear' | 'typeOfReturn' | 'amountCodes' | 'sequenceNumber';
  payee: 'paymentYear' | 'sequenceNumber';
  necTail: never;
  miscTail: never;
  intTail: never;
  divTail: never;
  otherTail: never;
  totals: keyof Fields['totals'];
  stateTotals: Exclude<keyof Fields['stateTotals'], 'combinedStateCode'>;
  end: keyof Fields['end'];
}

export interface Values {
  transmitter: Named.Irs1220Transmitter;
  issuer: Named.Irs1220Issuer;
  payee: Named.Irs1220Payee;
  necTail: Named.Irs1220NecTail;
  miscTail: Named.Irs1220MiscTail;
  intTail: Named.Irs1220IntTail;
  divTail: Named.Irs1220DivTail;
  otherTail: Named.Irs1220OtherTail;
  totals: Named.Irs1220Totals;
  stateTotals: Named.Irs1220StateTotals;
  end: Named.Irs1220End;
}

export interface Inputs {
  transmitter: Named.Irs1220TransmitterInput;
  issuer: Named.Irs1220IssuerInput;
  payee: Named.Irs1220PayeeInput;
  necTail: Named.Irs1220NecTailInput;
  miscTail: Named.Irs1220MiscTailInput;
  intTail: Named.Irs1220IntTailInput;
  divTail: Named.Irs1220DivTailInput;
  otherTail: Named.Irs1220OtherTailInput;
  totals: Named.Irs1220TotalsInput;
  stateTotals: Named.Irs1220StateTotalsInput;
  end: Named.Irs1220EndInput;
}

export type ByRecord = Record<keyof Fields, unknown>;

export type Payee<K extends Named.Irs1220Form, R extends ByRecord> = R['payee'] & R[`${K}Tail`];

/** Only a known form implies its type of return. */
export type IssuerInput<K extends Named.Irs1220Form, I extends ByRecord> = I['issuer'] &
  (K extends 'other' ? { typeOfReturn: string } : unknown);

type ReturnsShape<K extends Named.Irs1220Form, V extends ByRecord, I extends ByRecord> = F.PartsShape<
  'sequence',
  {
    issuer: F.LineShape<V['issuer'], IssuerInput<K, I>>;
    payees: F.InnerShape<'many', F.LineShape<Payee<K, V>, Payee<K, I>>>;
    totals: F.LineShape<V['totals'], I['totals']>;
    stateTotals: F.InnerShape<'many', F.LineShape<V['stateTotals'], I['stateTotals']>>;
  }
>;

export type ReturnsSection<K extends Named.Irs1220Form> = F.Section<
  Named.Irs1220Returns<K>,
  Named.Irs1220ReturnsInput<K>,
  ReturnsShape<K, Values, Inputs>
>;

export type Irs1220Section<V extends ByRecord, I extends ByRecord> = F.Section<
  Named.Irs1220File<V>,
  Named.Irs1220FileInput<I>,
  F.PartsShape<
    'sequence',
    {
      transmitter: F.LineShape<V['transmitter'], I['transmitter']>;
      issuers: F.InnerShape<'many', F.PartsShape<'oneOf', { [K in Named.Irs1220Form]: ReturnsShape<K, V, I> }>>;
      end: F.LineShape<V['end'], I['end']>;
    }
  >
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
