import type * as F from '../../index.js';
import type { InputOf } from '../common/variants.js';
import type { Fields } from './fields.js';
import type * as Named from './public-types.js';

/** The fields of each record that controls fill in. */
export interface Filled extends Record<keyof Fields, string> {
  transmitter: never;
  authorization: 'year' | 'transmitterEin';
  employer: 'year' | 'hasEmployees';
  employee: 'stateCode' | 'accountNumber' | 'reportingPeriod';
  totals: keyof Fields['totals'];
  final: keyof Fields['final'];
}

export interface Values {
  transmitter: Named.IcesaTransmitter;
  authorization: Named.IcesaAuthorization;
  employer: Named.IcesaEmployer;
  employee: Named.IcesaEmployee;
  totals: Named.IcesaTotals;
  final: Named.IcesaFinal;
}

export interface Inputs {
  transmitter: Named.IcesaTransmitterInput;
  authorization: Named.IcesaAuthorizationInput;
  employer: Named.IcesaEmployerInput;
  employee: Named.IcesaEmployeeInput;
  totals: Named.IcesaTotalsInput;
  final: Named.IcesaFinalInput;
}

export type ByRecord = Record<keyof Fields, unknown>;

type Shape<L extends ByRecord> = F.PartsShape<
  'sequence',
  {
    transmitter: L['transmitter'];
    authorization: F.InnerShape<'optional', L['authorization']>;
    employers: F.InnerShape<
      'many',
      F.PartsShape<
        'sequence',
        { employer: L['employer']; employees: F.InnerShape<'many', L['employee']>; totals: L['totals'] }
      >
    >;
    final: L['final'];
  }
>;

export type IcesaSection<V extends ByRecord, I extends ByRecord> = F.Section<
  Named.IcesaFile<V>,
  Named.IcesaFileInput<I>,
  Shape<{ [Name in keyof Fields]: F.LineShape<V[Name], I[Name]> }>
>;

export type Records = { readonly [Name in keyof Fields]: F.RecordCodec<Values[Name], InputOf<Fields[Name]>> };
