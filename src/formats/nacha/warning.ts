import type * as F from '../../index.js';

/** The rules that real files break: each is a warning on reading, and an error on writing unless it is waived. */
type WarningCode =
  | 'addenda-count'
  | 'addenda-indicator'
  | 'addenda-sequence'
  | 'addenda-trace'
  | 'all-zeros'
  | 'amount-limit'
  | 'batch-order'
  | 'block-count'
  | 'card-digits'
  | 'company-id'
  | 'day-of-year'
  | 'destination'
  | 'effective-date'
  | 'entry-description'
  | 'file-id-modifier'
  | 'missing-addenda'
  | 'missing-amount'
  | 'mixed-returns'
  | 'no-batches'
  | 'not-ascii'
  | 'origin'
  | 'originator-status'
  | 'required'
  | 'reserved-data'
  | 'service-class'
  | 'trace-order'
  | 'trace-prefix'
  | 'unexpected-addenda'
  | 'unexpected-transaction'
  | 'unlisted-code'
  | 'zero-amount'
  | 'zero-date';

export const warning = (code: WarningCode, message: string): F.RuleOptions => ({ code, severity: 'warning', message });

/** `a, b or c`. */
export const anyOf = (words: readonly string[]): string => words.join(', ').replace(/, (?=[^,]*$)/, ' or ');
