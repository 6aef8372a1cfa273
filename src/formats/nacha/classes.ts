import { CREDITS, DEBITS, type SecCode, type NachaTransactionCode } from './codes.js';

/** From `min` to `max` addenda of one type. */
export interface Allowance {
  readonly type: '02' | '05' | '98';
  readonly min: 0 | 1;
  readonly max: number;
}

/** What an SEC code asks of its batch, beyond the layout of its entries. */
export interface EntryClass {
  /** Left out if a forward entry takes none. */
  readonly addenda?: Allowance;
  /** The transaction codes of a forward entry. Any code that returns an entry is allowed besides. */
  readonly transactions?: readonly NachaTransactionCode[];
  /** The largest amount, in cents. */
  readonly limit?: number;
  /** A zero-dollar entry exists only to carry its addenda. */
  readonly carriesRemittance?: true;
  readonly description?: string;
  /** Default `1` or `2`. */
  readonly originatorStatus?: string;
}

export type DomesticCode = Exclude<SecCode, 'IAT' | 'ADV'>;

const optional05 = { type: '05', min: 0, max: 1 } as const;
const one05 = { type: '05', min: 1, max: 1 } as const;
const any05 = { type: '05', min: 0, max: 9999 } as const;
const some05 = { type: '05', min: 1, max: 9999 } as const;
const one02 = { type: '02', min: 1, max: 1 } as const;
const one98 = { type: '98', min: 1, max: 1 } as const;

const convertedCheck = { transactions: DEBITS, limit: 25_000_00 };
const smallCheck = { transactions: DEBITS, limit: 2_500_00 };
const notice = { transactions: ['23', '33'], limit: 0 } as const;
const acknowledgment = { transactions: ['24', '34'], limit: 0 } as const;

export const CLASSES: Readonly<Record<DomesticCode, EntryClass>> = {
  ACK: { ...acknowledgment, addenda: optional05 },
  ARC: convertedCheck,
  ATX: { ...acknowledgment, addenda: any05 },
  BOC: convertedCheck,
  CCD: { addenda: optional05, carriesRemittance: true },
  CIE: { addenda: optional05, transactions: CREDITS },
  COR: { addenda: one98, transactions: ['21', '26', '31', '36', '41', '46', '51', '56'], limit: 0 },
  CTX: { addenda: any05, carriesRemittance: true },
  DNE: { ...notice, addenda: one05, originatorStatus: '2' },
  ENR: { ...notice, addenda: some05, description: 'AUTOENROLL' },
  MTE: { addenda: one02 },
  POP: convertedCheck,
  POS: { addenda: one02 },
  PPD: { addenda: optional05 },
  RCK: { ...smallCheck, description: 'REDEPCHECK' },
  SHR: { addenda: one02 },
  TEL: { transactions: DEBITS },
  TRC: { transactions: DEBITS },
  TRX: { addenda: some05, transactions: DEBITS },
  WEB: { addenda: optional05 },
  XCK: smallCheck,
};
