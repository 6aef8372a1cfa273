import type * as F from '../../index.js';
import type { Fields } from './fields.js';
import type { ByRecord, Inputs, Values } from './section-types.js';

/** One W-2: RW, RO and RS records. */
export interface Efw2Form<V extends ByRecord = Values> {
  employee: V['employee'];
  optional: V['optional'] | null;
  states: V['state'][];
}

/** One W-2, to write. */
export interface Efw2FormInput<I extends ByRecord = Inputs> {
  employee: I['employee'];
  optional?: I['optional'] | null | undefined;
  states?: readonly I['state'][] | undefined;
}

/** One employer's forms and totals. */
export interface Efw2Report<V extends ByRecord = Values> {
  employer: V['employer'];
  employees: Efw2Form<V>[];
  totals: V['totals'];
  optionalTotals: V['optionalTotals'] | null;
  stateTotals: V['stateTotals'] | null;
}

/** One employer's forms, to write. */
export interface Efw2ReportInput<I extends ByRecord = Inputs> {
  employer: I['employer'];
  employees: readonly Efw2FormInput<I>[];
  totals?: I['totals'] | undefined;
  optionalTotals?: I['optionalTotals'] | null | undefined;
  stateTotals?: I['stateTotals'] | null | undefined;
}

/** What `efw2.decode` returns. */
export interface Efw2File<V extends ByRecord = Values> {
  submitter: V['submitter'];
  employers: Efw2Report<V>[];
  final: V['final'];
}

/** What `efw2.encode` takes. */
export interface Efw2FileInput<I extends ByRecord = Inputs> {
  submitter: I['submitter'];
  employers: readonly Efw2ReportInput<I>[];
  final?: I['final'] | undefined;
}

type Line<Path extends string, Name extends keyof Fields> = F.LineType<Path, Values[Name], Inputs[Name]>;

/** The kinds of row in a stream. */
export type Efw2Line =
  | Line<'submitter', 'submitter'>
  | Line<'employers.employer', 'employer'>
  | Line<'employers.employees.employee', 'employee'>
  | Line<'employers.employees.optional', 'optional'>
  | Line<'employers.employees.states', 'state'>
  | Line<'employers.totals', 'totals'>
  | Line<'employers.optionalTotals', 'optionalTotals'>
  | Line<'employers.stateTotals', 'stateTotals'>
  | Line<'final', 'final'>;

/** The type of `efw2`. */
export interface Efw2Layout extends F.Layout<Efw2File, Efw2FileInput, Efw2Line> {}
