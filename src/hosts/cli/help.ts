// The text of `--help`.
import { BUILT_IN, COPYBOOK_FLAGS, FILE_FLAGS, type Flags, type Verb, type VerbName, VERBS } from './verbs.js';

const LINE_WIDTH = 100;

const table = (rows: readonly (readonly [string, string])[], width: number): string => {
  const pieces = new RegExp(`\\S.{0,${LINE_WIDTH - width - 5}}(?= |$)|\\S+`, 'g');
  const nextLine = `\n${' '.repeat(width + 4)}`;
  const head = (name: string): string => (name.length > width ? name + nextLine : name.padEnd(width + 2));
  return rows.map(([name, about]) => `  ${head(name)}${about.match(pieces)?.join(nextLine)}`).join('\n');
};

const flagTable = (title: string, flags: Flags): string => {
  const rows = Object.entries(flags).map(([name, { short, value, about }]): [string, string] => [
    `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`,
    about,
  ]);
  return `${title}:\n${table(rows, 29)}`;
};

const LAYOUT = `LAYOUT is a built-in name (${BUILT_IN.join(', ')}), a YAML, JSON or XML
layout file, a COBOL copybook, or a JavaScript module whose default export is
a layout.`;

const FILE = 'FILE may be gzipped, or a zip. Without it, or as -, standard input is read.';

const EXITS = `Exit status: 0 if all is well, warnings or not; 1 if the data has errors;
2 for a wrong command, a bad layout or a file that cannot be read or written.`;

const DIFF_EXITS = 'Exit status: 0 if the values are the same; 1 if they differ; 2 for any error.';

const COMMANDS = Object.entries(VERBS).map(([name, { about }]) => [name, about] as const);

export const usageOf = (name: VerbName): string =>
  name === 'diff'
    ? 'Usage: fwf diff LAYOUT OLD NEW [FLAGS]'
    : `Usage: fwf ${name} ${(VERBS[name] as Verb).operand ?? 'LAYOUT'}${VERBS[name].takesFile ? ' [FILE]' : ''}${(VERBS[name] as Verb).takesSeveral ? '...' : ''} [FLAGS]`;

export const overallHelp = (): string =>
  [
    'fwf reads, writes and checks fixed-width files.',
    'Usage: fwf COMMAND LAYOUT [FILE] [FLAGS]',
    `Commands:\n${table(COMMANDS, 9)}`,
    `${LAYOUT}\n${FILE}`,
    'nacha is ACH payments, such as payroll; irs1220 is 1099 forms, efw2 is W-2 forms\nand icesa is quarterly wages.',
    EXITS,
    '"fwf COMMAND --help" lists the flags, and "fwf --version" prints the version.\n',
  ].join('\n\n');

/** For a program that passes options on to the command, as the Spark data source does. */
export const flagsAsJson = (name: VerbName): string => {
  const { flags, csvFlags, ownFlagsOnly }: Verb = VERBS[name];
  const groups = { own: flags, csv: csvFlags, ...(!ownFlagsOnly && { copybook: COPYBOOK_FLAGS, file: FILE_FLAGS }) };
  return `${JSON.stringify(groups, undefined, 2)}\n`;
};

/** Unless it `isFull`, it has only the flags that most runs need. */
export const verbHelp = (name: VerbName, isFull = false): string => {
  const { about, operand, takesFile, examples, flags, csvFlags, ownFlagsOnly }: Verb = VERBS[name];
  const having = (isRare: boolean): Flags =>
    Object.fromEntries(Object.entries(flags).filter(([, flag]) => !!flag.isRare === isRare));
  const rare = Object.entries<Flags>({
    'Less often needed': having(true),
    CSV: csvFlags ?? {},
    ...(!ownFlagsOnly && {
      'With a copybook': COPYBOOK_FLAGS,
      "File options, which override the layout's": FILE_FLAGS,
    }),
  }).filter(([, group]) => Object.keys(group).length > 0);
  const more = `"fwf ${name} --help-all" adds the flags for ${csvFlags ? 'CSV, ' : ''}copybooks, encodings, framing and the like.`;
  return [
    usageOf(name),
    `${about}.`,
    ...(examples ? [`Examples:\n${examples.map((line) => `  ${line}`).join('\n')}`] : []),
    ...(operand ? [] : [takesFile ? `${LAYOUT}\n${FILE}` : LAYOUT]),
    flagTable('Flags', having(false)),
    ...(isFull ? rare.map(([title, group]) => flagTable(title, group)) : rare.length > 0 ? [more] : []),
    `${name === 'diff' ? DIFF_EXITS : EXITS}\n`,
  ].join('\n\n');
};
