import type * as F from '../../index.js';
import type * as Named from './record-types.js';
import type { InputOf, Side } from '../common/variants.js';
import type { Fields } from './fields.js';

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

export type Records = { readonly [Name in keyof Fields]: F.RecordCodec<Values[Name], InputOf<Fields[Name]>> };
