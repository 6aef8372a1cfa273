import { chain, type Either } from 'fp-ts/lib/Either.js';
import type { Layout } from '../codec/layout.js';
import { encoding } from '../encodings/index.js';
import type { Issues } from '../issue/issue.js';
import { importCopybook } from './copybook/import.js';
import type { CopybookOptions } from './copybook/options.js';
import { type DictionaryOptions, importDictionary } from './dictionary/import.js';
import { type Imported, type LayoutDocument, layoutOfDocument } from './document.js';

export type { CopybookOptions } from './copybook/options.js';
export type { DictionaryOptions } from './dictionary/import.js';

/** Makes a layout of a COBOL copybook. Whatever it does not understand is an issue with the code `bad-layout` and a line. */
export const fromCopybook = (text: string, options: CopybookOptions = {}): Either<Issues, Layout<unknown>> =>
  chain(({ document, warnings }: Imported) => {
    for (const warning of warnings) options.onWarning?.(warning);
    return layoutOfDocument(encoding, document);
  })(importCopybook(encoding, text, options));

/** Makes a layout of a column table, a SAS, SPSS or Stata program, or a CDS ReadMe. Issues are as for `fromCopybook`. */
export const fromDictionary = (text: string, options: DictionaryOptions = {}): Either<Issues, Layout<unknown>> =>
  chain((document: LayoutDocument) => layoutOfDocument(encoding, document))(importDictionary(text, options));
