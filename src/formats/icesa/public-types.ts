import type * as F from '../../index.js';
import type { Fields } from './fields.js';
import type { ByRecord, Inputs, Values } from './section-types.js';

/** One employer's wages for one quarter. */
export interface IcesaReport<V extends ByRecord = Values> {
  employer: V['employer'];
  employees: V['employee'][];
  totals: V['totals'];
}

/** One employer's wages for one quarter, to write. */
export interface IcesaReportInput<I extends ByRecord = Inputs> {
  employer: I['employer'];
  employees: readonly I['employee'][];
  totals?: I['totals'] | undefined;
}

/** What `icesa.decode` returns. */
export interface IcesaFile<V extends ByRecord = Values> {
  transmitter: V['transmitter'];
  authorization: V['authorization'] | null;
  employers: IcesaReport<V>[];
  final: V['final'];
}

/** What `icesa.encode` takes. */
export interface IcesaFileInput<I extends ByRecord = Inputs> {
  transmitter: I['transmitter'];
  authorization?: I['authorization'] | null | undefined;
  employers: readonly IcesaReportInput<I>[];
  final?: I['final'] | undefined;
}

type Line<Path extends string, Name extends keyof Fields> = F.LineType<Path, Values[Name], Inputs[Name]>;

/** The kinds of row in a stream. */
export type IcesaLine =
  | Line<'transmitter', 'transmitter'>
  | Line<'authorization', 'authorization'>
  | Line<'employers.employer', 'employer'>
  | Line<'employers.employees', 'employee'>
  | Line<'employers.totals', 'totals'>
  | Line<'final', 'final'>;

/** The type of `icesa`. */
export interface IcesaLayout extends F.Layout<IcesaFile, IcesaFileInput, IcesaLine> {}
