import type { Issue } from '../../../model/issues/issue.js';
import { aBoolean, among, aString, type Declared, described, listWith } from '../../../model/issues/options.js';
import type { FileOptions } from '../../../engine/settings/options.js';
import type { Origin } from '../document.js';

export type Warn = (origin: Origin, message: string) => void;

/** What a copybook does not say about its files. */
export interface CopybookChoices {
  /** The compiler that wrote the file. It sets binary sizes, alignment, byte order and signs. Default `ibm`. */
  readonly dialect?: 'ibm' | 'gnucobol' | 'microfocus' | 'fujitsu';
  /** The item to read, if there are several 01 levels. */
  readonly record?: string;
  /** Each is `NAME: PREDICATE`, and says when that alternative of a `REDEFINES` applies. */
  readonly when?: readonly string[];
  /** Whether `DEPENDING ON` keeps the room for its most items. Default `reserved` under the framing `fixed`, else `moved`. */
  readonly occurs?: 'reserved' | 'moved';
  /** The format of `COMP-1` and `COMP-2`. Default `ibm` for that dialect in EBCDIC, else `ieee`. */
  readonly float?: 'ibm' | 'ieee';
  /** The byte order of `COMP-5` and floats. Default `big` for the dialect `ibm`, else `little`. */
  readonly nativeEndian?: 'big' | 'little';
  /** `DECIMAL-POINT IS COMMA`. */
  readonly decimalComma?: boolean;
}

/** The text of a `COPY` member. */
export interface CopyMember {
  readonly text: string;
  readonly fileName?: string;
}

/** Options of `fromCopybook`. For any other file option, pass the result to `layout`. */
export interface CopybookOptions extends CopybookChoices {
  /** A name, as in a layout file. Default `cp037`. */
  readonly encoding?: string;
  /** Default `fixed`. */
  readonly framing?: FileOptions['framing'];
  /** Starts the message of each issue. */
  readonly fileName?: string;
  /** Finds a `COPY` member; undefined if there is none. */
  readonly copy?: (member: string, library: string | undefined) => string | CopyMember | undefined;
  /** Told of each choice that was made for you and may be wrong. */
  readonly onWarning?: (warning: Issue) => void;
}

export const COPYBOOK_CHOICES = {
  dialect: described(among('ibm', 'gnucobol', 'microfocus', 'fujitsu'), 'the compiler that wrote the data'),
  record: described(aString, 'the item to read, if there are several records'),
  when: described(listWith(aString), `when a REDEFINES applies: 'FIRM: KIND == "F"'`),
  occurs: described(among('reserved', 'moved'), 'whether DEPENDING ON keeps its unused room'),
  float: described(among('ibm', 'ieee'), 'the format of COMP-1 and COMP-2; default ibm in EBCDIC'),
  nativeEndian: described(among('big', 'little'), 'the byte order of COMP-5 and floats; little on x86'),
  decimalComma: described(aBoolean, 'the program has DECIMAL-POINT IS COMMA'),
} satisfies Declared<CopybookChoices>;
