import { employee } from './employee.js';
import { authorization, employer, transmitter } from './headers.js';
import { final, totals } from './totals.js';

/** The fields of each record, to spread into those of a variant. */
export const fields: {
  readonly transmitter: typeof transmitter;
  readonly authorization: typeof authorization;
  readonly employer: typeof employer;
  readonly employee: typeof employee;
  readonly totals: typeof totals;
  readonly final: typeof final;
} = { transmitter, authorization, employer, employee, totals, final };

export type Fields = typeof fields;

/** The fields of each record that controls fill in. */
export interface Filled {
  authorization: 'year' | 'transmitterEin';
  employer: 'year' | 'hasEmployees';
  employee: 'stateCode' | 'accountNumber' | 'reportingPeriod';
  totals: keyof Fields['totals'];
  final: keyof Fields['final'];
}
