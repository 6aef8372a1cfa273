// The command line as data: the parser and the help are both made from it.
import { FILE_OPTIONS } from '../../engine/settings/options.js';
import { COPYBOOK_CHOICES } from '../../layouts/import/copybook/options.js';
import type { Form, Options } from '../../model/issues/options.js';
import { DIFF_FLAGS, EDIT_FLAGS, IMPERFECT_FLAGS, LIKE_FLAGS } from './edit-flags.js';
import { MEMBER, QUERY_FLAGS, SELECT } from './query-flags.js';

export interface Flag {
  /** The placeholder of its value in the help. Absent if it takes no value. */
  readonly value?: string;
  readonly repeats?: boolean;
  /** It repeats only where several tables are written. */
  readonly gathers?: boolean;
  readonly short?: string;
  readonly about: string;
  /** Only the full help lists it. */
  readonly isRare?: boolean;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Verb {
  readonly about: string;
  /** The name of its first operand, if that is not a layout. */
  readonly operand?: string;
  readonly takesFile: boolean;
  readonly takesSeveral?: boolean;
  /** It takes a file of any kind, so a damaged zip is an error in the data, not a failure to read. */
  readonly takesAnyContent?: boolean;
  /** Command lines for the help. */
  readonly examples?: readonly string[];
  /** It takes no flags of copybooks and no file options. */
  readonly ownFlagsOnly?: boolean;
  readonly flags: Flags;
  readonly csvFlags?: Flags;
}

export const flagName = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  encoding: 'NAME',
  lineEnding: 'lf|crlf|cr|TEXT',
  blocking: 'FACTOR:FILLER',
  fallbackEncoding: 'NAME',
  ignore: 'RULE,...',
  warn: 'RULE,...',
  record: 'NAME',
  when: "'NAME: PREDICATE'",
};

const placeholderOf = (form: Form): string => {
  if (form.is === 'word') return form.choices.join('|');
  return form.is === 'count' ? (form.endless ? 'N|all' : 'N') : form.is === 'trap' ? 'PREDICATE' : 'TEXT';
};

/** A flag for each option, and for one that is true or false, a second that turns it off. */
const flagsFor = (options: Options): Flags =>
  Object.fromEntries(
    Object.entries(options).flatMap(([name, { form, help }]): [string, Flag][] => {
      const flag = flagName(name);
      if (form?.is === 'flag')
        return [
          [flag, { about: help }],
          [`no-${flag}`, { about: 'the opposite' }],
        ];
      const repeats = form !== undefined && 'item' in form;
      const about = repeats ? `${help}; repeats` : help;
      return form ? [[flag, { value: PLACEHOLDERS[name] ?? placeholderOf(form), repeats, about }]] : [];
    }),
  );

export const FILE_FLAGS = flagsFor(FILE_OPTIONS);

export const COPYBOOK_FLAGS: Flags = {
  ...flagsFor(COPYBOOK_CHOICES),
  'copy-path': { value: 'DIR', repeats: true, about: 'a folder of COPY members; repeats' },
};

const output: Flag = { value: 'OUT', short: 'o', about: 'write to OUT, which a failed run leaves as it was' };
const keepGoing: Flag = { about: 'write the good rows despite errors; still exits 1' };
const issues: Flag = { value: 'FILE', isRare: true, about: 'also write { ok, issues } to FILE, as JSON' };

const threads: Flag = {
  value: 'N',
  isRare: true,
  about: 'how many threads read; default: one a core for a large file',
};

const CSV_FLAGS: Flags = {
  delimiter: { value: 'CHAR|tab', about: 'what separates cells' },
  'decimal-mark': { value: 'point|comma', about: 'what stands before the decimals' },
  'no-escape-formulas': { about: 'text such as =1+1 has no apostrophe before it' },
};

export const VERBS = {
  decode: {
    about: 'Read fixed-width files as JSON, CSV, Excel, SQLite, Parquet and more',
    takesFile: true,
    takesSeveral: true,
    examples: [
      `fwf decode staff.yaml staff.txt --select name,pay --where 'pay > 1000' --to table`,
      'fwf decode nacha pay.ach -o pay.xlsx',
    ],
    flags: {
      output,
      to: {
        value: 'FORMAT',
        about:
          "json, jsonl, csv, table, xlsx, sqlite, parquet, feather or arrow; default: by OUT's extension, else json",
      },
      ...QUERY_FLAGS,
      section: {
        value: 'PATH',
        gathers: true,
        about: 'print only the rows of this section; repeats for several tables',
      },
      tables: { about: 'a table for each kind of record, in the folder OUT; the default for xlsx and sqlite' },
      member: MEMBER,
      carry: { value: 'PATH', repeats: true, about: 'copy an earlier field or record onto each row; repeats' },
      labels: { about: 'print the label of a code in its place' },
      threads,
      range: {
        value: 'START:END',
        isRare: true,
        about: 'only the rows that start in these bytes; totals are not checked',
      },
      'keep-going': keepGoing,
      ...IMPERFECT_FLAGS,
      issues,
      'issue-text': { isRare: true, about: 'with --issues: give each issue the text of its line' },
    },
    csvFlags: { ...CSV_FLAGS, bom: { about: 'start with a byte-order mark, which tells Excel it is UTF-8' } },
  },
  encode: {
    about: 'Write a fixed-width file from JSON, CSV, Excel, Arrow or Parquet',
    takesFile: true,
    examples: [
      'fwf encode staff.yaml staff.xlsx -o staff.txt',
      'fwf encode nacha deposits.csv --section batches.ppd.entries --with bank.json -o pay.ach',
    ],
    flags: {
      from: {
        value: 'FORMAT',
        about: "json, jsonl, csv, xlsx, parquet, feather or arrow; default: by FILE's extension, else json",
      },
      sheet: { value: 'NAME', about: 'the sheet to read, if the workbook has several' },
      member: { ...MEMBER, isRare: true },
      section: { value: 'PATH', about: 'the rows fill this section' },
      column: { value: 'HEADING=FIELD', repeats: true, about: 'the field that a column holds; repeats' },
      set: { value: 'FIELD=VALUE', repeats: true, about: 'a value for every row; repeats' },
      with: { value: 'JSON', about: 'the rest of the document: a JSON file, or JSON itself' },
      ...LIKE_FLAGS,
      'keep-going': keepGoing,
      issues,
      output,
    },
    csvFlags: {
      ...CSV_FLAGS,
      'date-order': { value: 'dmy|mdy|ymd', about: 'how to read 03/04/2026' },
      'csv-encoding': { value: 'NAME', about: "the CSV's encoding, if not UTF-8 or marked UTF-16" },
      'ignore-column': { value: 'NAME', repeats: true, about: 'a column to leave out; repeats' },
    },
  },
  check: {
    about: 'List everything that is wrong with a fixed-width file',
    takesFile: true,
    takesSeveral: true,
    flags: {
      'round-trip': { about: 'text that would change if written back is an error' },
      json: { about: 'print { ok, records, issues }' },
      member: MEMBER,
      threads,
    },
  },
  edit: {
    about: 'Change or delete rows, and leave every other byte as it is',
    takesFile: true,
    examples: [
      `fwf edit staff.yaml staff.txt --where 'id == 7' --set pay=1250 -o staff.txt`,
      'fwf edit nacha pay.ach --recompute -o mended.ach',
    ],
    flags: { ...EDIT_FLAGS, member: { ...MEMBER, isRare: true }, output },
  },
  diff: {
    about: 'List the values in which two files differ',
    takesFile: true,
    takesSeveral: true,
    examples: ['fwf diff staff.yaml may.txt june.txt --key id'],
    flags: { ...DIFF_FLAGS, member: { ...MEMBER, isRare: true } },
  },
  stats: {
    about: 'Profile each column: its range, sum, nulls and commonest values',
    takesFile: true,
    takesSeveral: true,
    flags: {
      ...QUERY_FLAGS,
      section: { value: 'PATH', about: 'profile the rows of this section' },
      json: { about: 'print { rows, columns }' },
      member: MEMBER,
      output,
    },
  },
  inspect: {
    about: 'Draw a file, its fields and its issues as an HTML page',
    takesFile: true,
    flags: { output: { ...output, about: 'write the page to OUT, even if the file has errors' }, member: MEMBER },
  },
  workbench: {
    about: 'Make an offline HTML page in which to build a layout by clicking',
    operand: '[FILE]',
    takesFile: false,
    examples: ['fwf workbench -o page.html', 'fwf workbench staff.txt --layout staff.yaml -o page.html'],
    flags: {
      layout: { value: 'LAYOUT', about: 'start from this layout file, copybook or built-in name; default: a guess' },
      member: MEMBER,
      output,
    },
  },
  sample: {
    about: 'Generate a valid file of made-up data',
    takesFile: false,
    flags: {
      rows: { value: 'N', about: 'at least N records, counting headers; default 10' },
      seed: { value: 'N', about: 'the same seed gives the same file; default 1' },
      output,
    },
  },
  describe: {
    about: "Print a layout's records, fields and rules as Markdown",
    takesFile: false,
    flags: {
      types: { about: 'print TypeScript types instead' },
      code: { about: 'print the layout as a TypeScript module instead' },
      sql: { about: 'print CREATE TABLE statements instead' },
      section: { value: 'PATH', repeats: true, about: 'with --sql: only the tables of this section; repeats' },
      select: { ...SELECT, about: 'with --sql: one table, of these fields' },
      output,
    },
  },
  guess: {
    about: 'Print a YAML layout for a file that has none',
    operand: 'FILE',
    takesFile: false,
    takesAnyContent: true,
    ownFlagsOnly: true,
    flags: { member: MEMBER, output },
  },
  import: {
    about: 'Print a data dictionary or a COBOL copybook as a YAML layout',
    operand: 'FILE',
    takesFile: false,
    flags: {
      from: { value: 'KIND', about: 'table, sas, spss, stata, cds, ddi, sqlldr, fortran or copybook' },
      table: { value: 'NAME', about: 'the table to read, or its number, if there are several' },
      missing: { value: 'keep|null', about: 'what becomes of codes that are declared missing' },
      data: { value: 'DATA', about: 'try the layout on DATA; find its encoding and title lines' },
      member: MEMBER,
      output,
    },
  },
} as const satisfies Readonly<Record<string, Verb>>;

export type VerbName = keyof typeof VERBS;

export const isVerb = (word: string): word is VerbName => Object.hasOwn(VERBS, word);

export const flagsOf = ({ flags, csvFlags, ownFlagsOnly }: Verb): Flags => ({
  ...flags,
  ...csvFlags,
  ...(!ownFlagsOnly && { ...COPYBOOK_FLAGS, ...FILE_FLAGS }),
});

export const BUILT_IN = ['nacha', 'irs1220', 'efw2', 'icesa'] as const;

export const isBuiltIn = (name: string): name is (typeof BUILT_IN)[number] => BUILT_IN.some((known) => known === name);
