import { issuer, transmitter } from './headers.js';
import { divTail, intTail, miscTail, necTail, otherTail, payee } from './payee.js';
import { end, stateTotals, totals } from './totals.js';

/** The fields of each record, to spread into those of a variant. */
export const fields: {
  readonly transmitter: typeof transmitter;
  readonly issuer: typeof issuer;
  readonly payee: typeof payee;
  readonly necTail: typeof necTail;
  readonly miscTail: typeof miscTail;
  readonly intTail: typeof intTail;
  readonly divTail: typeof divTail;
  readonly otherTail: typeof otherTail;
  readonly totals: typeof totals;
  readonly stateTotals: typeof stateTotals;
  readonly end: typeof end;
} = { transmitter, issuer, payee, necTail, miscTail, intTail, divTail, otherTail, totals, stateTotals, end };

export type Fields = typeof fields;

/** The fields of each record that controls fill in. */
export interface Filled {
  transmitter: 'totalPayees' | 'sequenceNumber';
  issuer: 'paymentYear' | 'typeOfReturn' | 'amountCodes' | 'sequenceNumber';
  payee: 'paymentYear' | 'sequenceNumber';
  totals: keyof Fields['totals'];
  stateTotals: Exclude<keyof Fields['stateTotals'], 'combinedStateCode'>;
  end: keyof Fields['end'];
}
