import type * as F from '../../index.js';
import type { InputOf, ShapeOf, Side } from '../common/variants.js';
import type { Fields } from './fields.js';
import type * as Named from './public-types.js';

/** The fields of each record that controls fill in. */
export interface Filled {
  authorization: 'year' | 'transmitterEin';
  employer: 'year' | 'hasEmployees';
  employee: 'stateCode' | 'accountNumber' | 'reportingPeriod';
  totals: keyof Fields['totals'];
  final: keyof Fields['final'];
}

interface Lines {
  transmitter: F.LineShape<Named.IcesaTransmitter, Named.IcesaTransmitterInput>;
  authorization: F.LineShape<Named.IcesaAuthorization, Named.IcesaAuthorizationInput>;
  employer: F.LineShape<Named.IcesaEmployer, Named.IcesaEmployerInput>;
  employee: F.LineShape<Named.IcesaEmployee, Named.IcesaEmployeeInput>;
  totals: F.LineShape<Named.IcesaTotals, Named.IcesaTotalsInput>;
  final: F.LineShape<Named.IcesaFinal, Named.IcesaFinalInput>;
}

export interface Values extends Side<Lines, 'value'> {}
export interface Inputs extends Side<Lines, 'input'> {}

export type ByRecord = Record<keyof Fields, unknown>;

export type IcesaSection<V extends ByRecord, I extends ByRecord> = F.Section<
  Named.IcesaFile<V>,
  Named.IcesaFileInput<I>,
  ShapeOf<Named.IcesaFile<{ [Name in keyof Fields]: F.LineShape<V[Name], I[Name]> }>>
>;

export type Records = { readonly [Name in keyof Fields]: F.RecordCodec<Values[Name], InputOf<Fields[Name]>> };
