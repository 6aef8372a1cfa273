import * as F from '../../index.js';
import { TAX_FILE } from '../common/variants.js';
import { fieldsOfEdition } from './editions.js';
import { fields } from './fields.js';
import { recordsOf } from './records.js';
import { efw2Section } from './section.js';
import type { Efw2Layout } from './public-types.js';
import type { Records } from './section-types.js';

export { efw2Section, fields };
export type * from './public-types.js';
export type * from './record-types.js';

const options: F.FileOptions = { ...TAX_FILE, framing: 'auto' };

/** SSA's EFW2 file of W-2 forms. It writes the 2026 edition; files of earlier ones read, and write back unchanged. */
export const efw2: Efw2Layout = F.layout(efw2Section(), options);

/** The layout that writes an earlier edition: the fields that came after `year` stay blank. */
export const efw2Edition = (year: number): Efw2Layout => F.layout(efw2Section(fieldsOfEdition(year)), options);

/** Each record with its own rules and no totals, for a state file with another grammar. */
export const records: Records = recordsOf(fields);
