import type * as F from '../../index.js';
import type { InputOf } from '../common/variants.js';
import type { Fields } from './fields.js';
import type * as Named from './public-types.js';

/** The fields of each record that controls fill in. */
export interface Filled extends Record<keyof Fields, string> {
  submitter: never;
  employer: never;
  employee: never;
  optional: never;
  state: keyof Fields['state'] & keyof Fields['employee'];
  totals: keyof Fields['totals'];
  optionalTotals: keyof Fields['optionalTotals'];
  stateTotals: never;
  final: 'employeeCount';
}

export interface Values {
  submitter: Named.Efw2Submitter;
  employer: Named.Efw2Employer;
  employee: Named.Efw2Employee;
  optional: Named.Efw2Optional;
  state: Named.Efw2State;
  totals: Named.Efw2Totals;
  optionalTotals: Named.Efw2OptionalTotals;
  stateTotals: Named.Efw2StateTotals;
  final: Named.Efw2Final;
}

export interface Inputs {
  submitter: Named.Efw2SubmitterInput;
  employer: Named.Efw2EmployerInput;
  employee: Named.Efw2EmployeeInput;
  optional: Named.Efw2OptionalInput;
  state: Named.Efw2StateInput;
  totals: Named.Efw2TotalsInput;
  optionalTotals: Named.Efw2OptionalTotalsInput;
  stateTotals: Named.Efw2StateTotalsInput;
  final: Named.Efw2FinalInput;
}

export type ByRecord = Record<keyof Fields, unknown>;

type Lines<V extends ByRecord, I extends ByRecord> = { [Name in keyof Fields]: F.LineShape<V[Name], I[Name]> };

type ManySequences<Parts> = F.InnerShape<'many', F.PartsShape<'sequence', Parts>>;

type Shape<L extends ByRecord> = F.PartsShape<
  'sequence',
  {
    submitter: L['submitter'];
    employers: ManySequences<{
      employer: L['employer'];
      employees: ManySequences<{
        employee: L['employee'];
        optional: F.InnerShape<'optional', L['optional']>;
        states: F.InnerShape<'many', L['state']>;
      }>;
      totals: L['totals'];
      optionalTotals: F.InnerShape<'optional', L['optionalTotals']>;
      stateTotals: F.InnerShape<'optional', L['stateTotals']>;
    }>;
    final: L['final'];
  }
>;

export type Efw2Section<V extends ByRecord, I extends ByRecord> = F.Section<
  Named.Efw2File<V>,
  Named.Efw2FileInput<I>,
  Shape<Lines<V, I>>
>;

export type Records = { readonly [Name in keyof Fields]: F.RecordCodec<Values[Name], InputOf<Fields[Name]>> };
