import * as F from '../../index.js';
import { TAX_FILE } from '../common/variants.js';
import { fields } from './fields.js';
import { recordsOf } from './records.js';
import { irs1220Section } from './section.js';
import type { Irs1220Layout } from './public-types.js';
import type { Records } from './section-types.js';

export { fields, irs1220Section };
export type { Irs1220TaxWithheld } from './checked-fields.js';
export type * from './public-types.js';
export type * from './record-types.js';

/** The file of 1099 returns in IRS Publication 1220, tax year 2025. The IRS has since replaced it with IRIS. */
export const irs1220: Irs1220Layout = F.layout(irs1220Section(), {
  ...TAX_FILE,
  // Some programs pad with NUL.
  nul: 'blank',
  // Columns 749-750 hold the line end, or blanks.
  recordLength: 750,
});

/** Columns 1-748 of each record, with its own rules and no totals. */
export const records: Records = recordsOf(fields);
