// `fwf import`: prints a data dictionary or a copybook as a layout file, and with `--data` tries it on a file.
import { dirname } from 'node:path';
import type { Either } from 'fp-ts/lib/Either.js';
import { type AnyLayout, settingsFor } from '../../api/layout.js';
import type { Listener } from '../../engine/read/listener.js';
import { Reader } from '../../engine/read/reader.js';
import { UNKNOWN } from '../../engine/record/context.js';
import { FILE_OPTIONS } from '../../engine/settings/options.js';
import { betterUnit } from '../../layouts/guess/draft.js';
import { survey } from '../../layouts/guess/guess.js';
import { asFieldsSeeIt, type Opener } from '../../layouts/guess/lines.js';
import { countTitleLines } from '../../layouts/guess/titles.js';
import type { Sheet } from '../../layouts/import/dictionary/delimited.js';
import {
  type DataHints,
  DICTIONARY_KINDS,
  importDictionary,
  type ImportedDictionary,
} from '../../layouts/import/dictionary/import.js';
import { type Seen, Spellings } from '../../layouts/import/dictionary/spellings.js';
import { type LayoutDocument, layoutOfDocument } from '../../layouts/import/document.js';
import { isCopybook, sourceIn } from '../../layouts/import/source-text.js';
import { printLayout } from '../../layouts/import/yaml.js';
import { drawFaults } from '../../layouts/spec/faults.js';
import { isError, type Issue, type Issues } from '../../model/issues/issue.js';
import { describeError, plural } from '../../model/issues/show.js';
import { feed } from '../../tables/decode/index.js';
import type { Command } from './arguments.js';
import { allEncodings, encodingsFor, loadCopybook, memberFinder } from './copybook.js';
import { Diagnostics } from './diagnostics.js';
import { EXIT, fail, needing, reasonOf } from './failure.js';
import { extensionOf } from './formats.js';
import { inputOf } from './input.js';
import { bytesOfLayout, refuseCopybookFlags } from './layout.js';
import { chunksAt, isRereadable } from './members.js';
import { optionsOf } from './options.js';
import { writeOutput } from './output.js';
import { send, type Terminal } from './terminal.js';

/** Makes the layout with the options detected in the data. `rightAligned` demands that numbers are so aligned. */
type Build = (detected: LayoutDocument, hints?: DataHints) => readonly [LayoutDocument, AnyLayout];

const readWith = async (layout: AnyLayout, open: Opener, listener: Listener): Promise<void> =>
  feed(new Reader(settingsFor(layout), listener, false), open());

const diagnose = async (layout: AnyLayout, open: Opener): Promise<Diagnostics> => {
  const { maxIssues, dialect } = settingsFor(layout);
  const diagnostics = new Diagnostics(maxIssues, dialect.unit);
  await readWith(layout, open, { issue: diagnostics.add });
  return diagnostics;
};

/** The layout must read the named fields as text. */
const spellingsIn = async (layout: AnyLayout, open: Opener, names: readonly string[]): Promise<Seen> => {
  const seen = new Map(names.map((name) => [name, new Spellings()]));
  const record = (_leaf: unknown, _line: number, value: unknown): void => {
    for (const [name, spellings] of seen) {
      // A bad line may hide a number that a float cannot hold.
      if (value === UNKNOWN) spellings.areFloats = false;
      const text = (value as Readonly<Record<string, unknown>>)[name];
      if (typeof text === 'string') spellings.add(text);
    }
  };
  await readWith(layout, open, { issue: () => undefined, record });
  return seen;
};

/**
 * A program passes over the lines of no kind in silence, though they may be damaged records. A filter is meant to leave
 * lines out, and so is in doubt only if it leaves none.
 */
const noteOnSkipped = async (
  document: LayoutDocument,
  layout: AnyLayout,
  path: string,
): Promise<string | undefined> => {
  if (document.skip === undefined) return undefined;
  let [first, skipped, records] = [0, 0, 0];
  await readWith(layout, () => chunksAt(path), {
    issue: () => undefined,
    seen: ({ role, number }) => {
      if (role === 'record') records++;
      if (role === 'skipped' && ++skipped === 1) first = number;
    },
  });
  if (skipped === 0 || (records > 0 && !document.records)) return undefined;
  const which = records === 0 ? 'every line' : plural(skipped, 'line');
  return `the layout skips ${which} of ${path}, as the dictionary does; the first is line ${first}`;
};

/** The numbers of the lines that have an error, among the first `most`. */
const badLines = async (layout: AnyLayout, open: Opener, most: number): Promise<readonly number[]> => {
  const lines: number[] = [];
  const issue = (one: Issue): void => {
    if (isError(one) && one.line !== undefined && one.line <= most && lines.length < 10_000) lines.push(one.line);
  };
  await readWith(layout, open, { issue });
  return lines;
};

/**
 * Detects what a dictionary leaves unsaid: the encoding, framing and title lines, and the alignment and types of
 * numbers.
 */
const fitToData = async (
  path: string,
  build: Build,
  { width, doubtful }: ImportedDictionary,
): Promise<readonly [LayoutDocument, AnyLayout, Diagnostics]> => {
  const isOnDisk = await isRereadable(path).catch((error: unknown) => fail(`cannot read ${path}: ${reasonOf(error)}`));
  if (!isOnDisk) fail(`--data is read several times, so ${path} must be a regular file`);
  const open: Opener = () => chunksAt(path);
  const [{ encoding, recordLength, framing, doubleByte }, sample] = await survey(open, width).catch((error: unknown) =>
    fail(`cannot use the data ${path}: ${describeError(error)}`),
  );
  const found = {
    encoding: doubleByte?.name ?? (encoding === 'utf-8' ? undefined : encoding),
    framing,
    unit: encoding === 'utf-8' ? betterUnit(sample) : doubleByte && 'byte',
    // A length that the dictionary states wins over one that is guessed.
    ...(recordLength && !build({})[0].framing && (recordLength > width ? { recordLength } : { framing: 'fixed' })),
  };
  const titles = recordLength || framing ? 0 : countTitleLines(sample.lines.map(({ text }) => asFieldsSeeIt(text)));
  const [{ types, skipLines: stated, sections }, untitled] = build(found);
  // A line that decodes is data, not a title. Any line decodes as text, so this needs fields of other types.
  const skipLines =
    stated !== undefined || sections || titles === 0
      ? 0
      : types
        ? Math.max(0, ...(await badLines(untitled, open, titles)))
        : titles;
  const detected = { ...found, skipLines: skipLines || undefined };
  const seen =
    doubtful.length > 0 ? await spellingsIn(build(detected, { seen: 'unseen' })[1], open, doubtful) : undefined;
  const attempt = async (rightAligned: boolean): Promise<readonly [LayoutDocument, AnyLayout, Diagnostics]> => {
    const [document, layout] = build(detected, { rightAligned, seen });
    return [document, layout, await diagnose(layout, open)];
  };
  const strict = await attempt(true);
  return strict[2].failed && types ? attempt(false) : strict;
};

const definedIn = (options: object): LayoutDocument =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

/**
 * The `chosen` options replace the dictionary's own, except that the two `skip` predicates are joined. The dictionary's
 * `unit` is dropped for UTF-16, whose columns cannot be counted in bytes.
 */
const combined = ({ skip }: LayoutDocument, chosen: LayoutDocument): LayoutDocument => ({
  ...(typeof chosen.encoding === 'string' && /^utf-?16/i.test(chosen.encoding) && { unit: undefined }),
  ...chosen,
  ...(typeof skip === 'string' && typeof chosen.skip === 'string' && { skip: `${skip} or ${chosen.skip}` }),
});

const isWorkbook = (bytes: Uint8Array): boolean =>
  Buffer.from(bytes.subarray(0, 4)).toString('latin1') === 'PK\x03\x04';

const sheetsIn = async (path: string, bytes: Uint8Array): Promise<readonly Sheet[]> => {
  const { default: read } = await needing('a workbook', ['read-excel-file'], import('read-excel-file/node'));
  const sheets = await read(Buffer.from(bytes), { parseNumber: (digits) => digits }).catch((error: unknown) =>
    fail(`cannot read ${path} as an Excel workbook: ${describeError(error)}`),
  );
  // Excel takes a range such as 1-4 for a date. The table then refuses it, and shows what the cell holds.
  const textOf = (cell: unknown): string =>
    cell instanceof Date ? `the date ${cell.toISOString().slice(0, 10)}` : String((cell as string | null) ?? '');
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(textOf)) }));
};

export const importLayout = async ({ layout: path, flags }: Command, terminal: Terminal): Promise<number> => {
  const from = flags.choice('from', [...DICTIONARY_KINDS, 'copybook']);
  const [bytes, extension, data] = [await bytesOfLayout(path), extensionOf(path), flags.text('data')];
  const sheets = isWorkbook(bytes) && (from ?? 'table') === 'table' ? await sheetsIn(path, bytes) : undefined;
  const text = sheets ? '' : sourceIn(bytes);
  const print = (document: LayoutDocument): Promise<unknown> =>
    writeOutput(flags.text('output'), terminal, [printLayout(document)]);

  if (from === 'copybook' || (!from && !/^\.[ct]sv$/.test(extension) && isCopybook(extension, Buffer.from(text)))) {
    if (flags.has('table')) fail('a copybook has no tables; --record picks one of its records');
    if (flags.has('missing')) fail('a copybook declares no missing codes, so it takes no --missing');
    const { document, layout } = await loadCopybook(path, bytes, flags, terminal);
    const diagnostics = data === undefined ? undefined : await diagnose(layout, () => inputOf(data, terminal));
    await print(document);
    return diagnostics?.print(terminal) ?? EXIT.fine;
  }

  refuseCopybookFlags(path, flags);
  const valid = <A>(result: Either<Issues, A>): A =>
    result._tag === 'Right' ? result.right : fail(`cannot import ${path}`, drawFaults(result.left));
  const encodings = data === undefined ? await encodingsFor(flags.text('encoding')) : await allEncodings();
  const given = {
    ...(await optionsOf(flags, FILE_OPTIONS)),
    encoding: flags.text('encoding'),
    skip: flags.text('skip'),
  };
  const options = {
    from,
    table: flags.text('table'),
    missing: flags.choice('missing', ['keep', 'null']),
    fileName: path,
    dataName: data,
    include: (name: string) => memberFinder([dirname(path)])(name.replaceAll('\\', '/')),
  };
  const importWith = (hints: DataHints): ImportedDictionary =>
    valid(importDictionary(sheets ?? text, { ...options, ...hints }));
  const imported = importWith({});
  const build: Build = (detected, hints) => {
    const own = hints ? importWith(hints) : imported;
    const { types, fields, records, sections, ...head } = own.document;
    const chosen = { ...definedIn(detected), ...definedIn(given) };
    const document = { ...head, ...combined(head, chosen), types, fields, records, sections };
    return [document, valid(layoutOfDocument(encodings, document))];
  };
  const [untried] = build({});
  const stated = data === undefined ? imported : importWith({ seen: 'unseen' });
  for (const { line, message } of stated.warnings)
    await send(terminal.stderr, `fwf: warning: line ${line} of ${message}\n`);
  if (data === undefined) return print(untried).then(() => EXIT.fine);
  const [document, layout, diagnostics] = await fitToData(data, build, stated);
  const note = flags.has('skip') ? undefined : await noteOnSkipped(document, layout, data);
  if (note) await send(terminal.stderr, `fwf: warning: ${note}\n`);
  await print(document);
  return diagnostics.print(terminal);
};
