import { employee, optional, state } from './employee.js';
import { employer, submitter } from './headers.js';
import { final, optionalTotals, stateTotals, totals } from './totals.js';

/** The fields of each record, to spread into those of a variant. */
export const fields: {
  readonly submitter: typeof submitter;
  readonly employer: typeof employer;
  readonly employee: typeof employee;
  readonly optional: typeof optional;
  readonly state: typeof state;
  readonly totals: typeof totals;
  readonly optionalTotals: typeof optionalTotals;
  readonly stateTotals: typeof stateTotals;
  readonly final: typeof final;
} = { submitter, employer, employee, optional, state, totals, optionalTotals, stateTotals, final };

export type Fields = typeof fields;

/** The fields of each record that controls fill in. */
export interface Filled {
  state: keyof Fields['state'] & keyof Fields['employee'];
  totals: keyof Fields['totals'];
  optionalTotals: keyof Fields['optionalTotals'];
  final: 'employeeCount';
}
