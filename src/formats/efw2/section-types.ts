import type * as F from '../../index.js';
import type * as Named from './record-types.js';
import type { InputOf, Side } from '../common/variants.js';
import type { Fields } from './fields.js';

interface Lines {
  submitter: F.LineShape<Named.Efw2Submitter, Named.Efw2SubmitterInput>;
  employer: F.LineShape<Named.Efw2Employer, Named.Efw2EmployerInput>;
  employee: F.LineShape<Named.Efw2Employee, Named.Efw2EmployeeInput>;
  optional: F.LineShape<Named.Efw2Optional, Named.Efw2OptionalInput>;
  state: F.LineShape<Named.Efw2State, Named.Efw2StateInput>;
  totals: F.LineShape<Named.Efw2Totals, Named.Efw2TotalsInput>;
  optionalTotals: F.LineShape<Named.Efw2OptionalTotals, Named.Efw2OptionalTotalsInput>;
  stateTotals: F.LineShape<Named.Efw2StateTotals, Named.Efw2StateTotalsInput>;
  final: F.LineShape<Named.Efw2Final, Named.Efw2FinalInput>;
}

export interface Values extends Side<Lines, 'value'> {}
export interface Inputs extends Side<Lines, 'input'> {}

export type ByRecord = Record<keyof Fields, unknown>;

export type Records = { readonly [Name in keyof Fields]: F.RecordCodec<Values[Name], InputOf<Fields[Name]>> };
