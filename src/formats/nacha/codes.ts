// The second digit of a transaction code: 1 and 6 return, 2 and 7 live, 3 and 8 prenote, 4 and 9 zero-dollar.
// prettier-ignore
export const CREDITS = [
  '21', '22', '23', '24', // checking
  '31', '32', '33', '34', // savings
  '41', '42', '43', '44', // general ledger
  '51', '52', '53', '54', // loan
] as const;

// prettier-ignore
export const DEBITS = [
  '26', '27', '28', '29',
  '36', '37', '38', '39',
  '46', '47', '48', '49',
  '55', '56',
] as const;

export const ADV_CREDITS = ['81', '83', '85', '87'] as const;
export const ADV_DEBITS = ['82', '84', '86', '88'] as const;

/** The account type, and what the entry does to it: `22` credits a checking account and `27` debits it. */
export type NachaTransactionCode = (typeof CREDITS)[number] | (typeof DEBITS)[number];

/** The only debit of a loan account. It reverses a credit. */
export const LOAN_REVERSAL = '55';

/** A place of its own for each pair of digits. Each entry asks about its code many times, and an array is far quicker than a set. */
const indexOf = (code: string): number => ((code.charCodeAt(0) - 48) << 8) | (code.charCodeAt(1) - 48);

const debits = new Uint8Array(indexOf('99') + 1);
for (const code of [...DEBITS, ...ADV_DEBITS]) debits[indexOf(code)] = 1;

export const isDebit = (code: string): boolean => code.length === 2 && debits[indexOf(code)] === 1;

export const isReturn = (code: string): boolean => code[1] === '1' || code[1] === '6';
export const isLive = (code: string): boolean => code[1] === '2' || code[1] === '7' || code === LOAN_REVERSAL;
export const isZeroDollar = (code: string): boolean => code[1] === '4' || code[1] === '9';
export const carriesNoMoney = (code: string): boolean => code[1] === '3' || code[1] === '8' || isZeroDollar(code);

// prettier-ignore
export const SEC_CODES = [
  'ACK', 'ADV', 'ARC', 'ATX', 'BOC', 'CCD', 'CIE', 'COR', 'CTX', 'DNE', 'ENR', 'IAT',
  'MTE', 'POP', 'POS', 'PPD', 'RCK', 'SHR', 'TEL', 'TRC', 'TRX', 'WEB', 'XCK',
] as const;

export type SecCode = (typeof SEC_CODES)[number];

const WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7];

/** The ninth digit of a routing number, from its first eight. */
export const checkDigitOf = (digits: string): string => {
  let sum = 0;
  for (let i = 0; i < WEIGHTS.length; i++) sum += (digits.charCodeAt(i) - 48) * WEIGHTS[i]!;
  return String.fromCharCode(48 + ((10 - (sum % 10)) % 10));
};

/** A file header may have a zero in front of the nine digits. */
export const isRoutingNumber = (value: string): boolean =>
  /^0?\d{9}$/.test(value) && value.endsWith(checkDigitOf(value.slice(-9)));

/** An addenda of the kind `a99Contested` is of type `99`. */
export const typeOfAddenda = ({ kind }: { readonly kind: string }): string => kind.slice(1, 3);
