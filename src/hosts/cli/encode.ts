// `fwf encode`: reads rows or a whole document, and writes the fixed-width file.
import { left, right } from 'fp-ts/lib/Either.js';
import { settingsFor } from '../../api/layout.js';
import type { Settings } from '../../engine/settings/settings.js';
import { missingText } from '../../engine/write/line-writer.js';
import { errorOf } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import type { Grammar } from '../../model/sections/grammar.js';
import { type Job, takingQuotedDigits } from '../../tables/encode/job.js';
import { destinationOf } from '../../tables/encode/rest-of-document.js';
import { encodeSection } from '../../tables/encode/section.js';
import { encodeDocument, encodeRecords } from '../../tables/encode/whole-file.js';
import type { InputIssue, Mapping, Pair, Source } from '../../tables/input-items.js';
import { jsonIn, type Parsed, readJson } from '../../tables/json/read.js';
import { jsonLinesSource, jsonRecords, jsonSource } from '../../tables/json/sources.js';
import { arraySelection, flatSelection, sectionPaths, type Selection } from '../../tables/selection.js';
import { shapeOf } from '../../tables/value-shape.js';
import { kept } from '../node/rereadable.js';
import type { Action, Command, Given } from './arguments.js';
import { columnarSource, isReadInPlace } from './columnar.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { type Format, formatOf, isColumnar } from './formats.js';
import { inputOf } from './input.js';
import { chosenSections, csvOptionsOf, isInlineJson, needsOneSection, needsSection } from './options.js';
import { isStandardOutput, writeOutput, writeReport } from './output.js';
import { send, type Terminal } from './terminal.js';
import { VERBS } from './verbs.js';

/** Rows go into one section, so no path with `*` is offered. */
const needsRows = (grammar: Grammar, why: string, otherwise = ''): never =>
  needsSection(grammar, why, otherwise, sectionPaths(grammar));

/** A heading or a value may hold `=` too, so `--column` is split at the last one, and `--set` at the first. */
export const pairsOf = (flags: Given, flag: 'column' | 'set'): Pair[] =>
  flags.all(flag).map((text) => {
    const at = flag === 'column' ? text.lastIndexOf('=') : text.indexOf('=');
    if (at <= 0) fail(`--${flag} takes ${VERBS.encode.flags[flag].value}, not ${quote(text)}`);
    return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  });

export const mappingFor = async (
  flags: Given,
  settings: Settings,
  rows: Selection | undefined,
): Promise<Mapping | undefined> => {
  if (!flags.has('column') && !flags.has('set')) return undefined;
  const { item } = rows ?? needsRows(settings.grammar, '--column and --set take rows, not a whole document');
  const { mappingOf } = await import('../../tables/mapping.js');
  const mapping = mappingOf(shapeOf(item, settings, true), {
    columns: pairsOf(flags, 'column'),
    set: pairsOf(flags, 'set'),
  });
  return mapping._tag === 'Left' ? fail(mapping.left) : mapping.right;
};

/** The reader of rows in this format. `path` is given only for a file that is read by seeking. */
export const sourceFor = async (
  format: Format,
  flags: Given,
  { dialect, options }: Settings,
  mapping: Mapping | undefined,
  path: string | undefined,
): Promise<Source> => {
  if (format === 'csv' || format === 'xlsx') {
    const csv = { ...(await csvOptionsOf(flags)), mapping, standard: dialect.standard, compile: options.compile };
    return format === 'csv'
      ? (await import('../../tables/csv/read.js')).csvSource(csv)
      : (await import('./workbook.js')).workbookSource(csv, flags.text('sheet'));
  }
  const source = isColumnar(format)
    ? await columnarSource(format, flags.all('ignore-column'), path)
    : format === 'json'
      ? jsonSource
      : jsonLinesSource;
  return mapping ? (await import('../../tables/mapped-source.js')).mappedSource(source, mapping) : source;
};

/** The JSON that `--with` gives: all of the document but the section that the rows fill. */
const restOfDocument = async (flags: Given, { masking }: Settings, terminal: Terminal): Promise<Parsed> => {
  const given = flags.text('with');
  if (given === undefined) return right(undefined);
  const advice = { masked: !!masking };
  return isInlineJson(given)
    ? jsonIn(given, advice)
    : readJson(inputOf(given === '-' ? undefined : given, terminal), advice);
};

/**
 * Advises `--with`, in place of the library's advice, if a required value is missing outside the rows. A path with an index
 * in it is inside a row.
 */
const advisingWith = (issue: InputIssue): InputIssue =>
  issue.line === undefined && /^missing-(record|value)$/.test(issue.code) && !/(^|\.)\d+(\.|$)/.test(issue.path)
    ? { ...issue, message: 'this is required but was left out; give the rest of the document with --with' }
    : issue;

/** The section that the input's rows fill. Undefined if the input is a whole document, or records of any kind. */
const selectionFor = ({ grammar }: Settings, { file, flags }: Command, format: Format): Selection | undefined => {
  const selections = chosenSections(grammar, flags);
  if (selections && selections.length > 1) needsOneSection(selections, 'the rows fill one section');
  if (flags.text('with') === '-' && file === undefined) fail('the rows and --with cannot both be standard input');
  if (selections) return selections[0];
  if (flags.has('with')) fail('--with gives the document around one section; name that section with --section');
  if (format === 'jsonl') return flatSelection(grammar);
  if (format === 'csv') return flatSelection(grammar) ?? needsRows(grammar, 'the rows of a CSV fill one section');
  if (format !== 'json') return flatSelection(grammar) ?? needsRows(grammar, 'the rows of a table fill one section');
  const rows = arraySelection(grammar);
  if (flags.has('keep-going'))
    return rows ?? needsRows(grammar, '--keep-going takes rows, not a whole document', ', or use --from jsonl');
  // A document that may be null is not always an array.
  return rows?.many && !grammar.places.some(({ tag }) => tag === 'optional') ? rows : undefined;
};

export const encode: Action = async (layout, command, terminal) => {
  const { file, flags } = command;
  const out = flags.text('output');
  const format = formatOf(flags, 'from', file, VERBS.encode.csvFlags);
  const settings = settingsFor(layout);
  const selection = selectionFor(settings, command, format);
  const mapping = await mappingFor(flags, settings, selection);
  const diagnostics = new Diagnostics(settings.maxIssues);
  const keepGoing = flags.has('keep-going');
  const lacksRest = flags.has('section') && !flags.has('with') && !flags.has('like');
  // Set by an error that leaving out rows cannot mend.
  let isInvalid = false;
  let rows: number | undefined;
  const job: Job = {
    settings,
    keepGoing,
    report: (issue) => diagnostics.add(lacksRest ? advisingWith(issue) : issue),
    invalidate: () => (isInvalid = true),
    wrote: (count) => (rows = count),
  };
  async function* written(): AsyncGenerator<Uint8Array, void> {
    const chunks = inputOf(file, terminal, { printing: isStandardOutput(out) });
    if (!selection)
      return yield* format === 'json' ? encodeDocument(job, chunks) : encodeRecords(job, jsonRecords(chunks, settings));
    const rest = await restOfDocument(flags, settings, terminal);
    const destination = rest._tag === 'Left' ? left([rest.left]) : destinationOf(settings, selection, rest.right);
    if (destination._tag === 'Right') {
      const inPlace = await isReadInPlace(format, file);
      const source = await sourceFor(format, flags, settings, mapping, inPlace ? file : undefined);
      return yield* encodeSection(job, destination.right, source, chunks, inPlace ? () => Promise.resolve([]) : kept);
    }
    for (const issue of destination.left) job.report({ ...issue, message: `in the JSON of --with, ${issue.message}` });
    job.invalidate();
  }
  const isLike = flags.has('like');
  if (flags.has('key') && !isLike) fail('--key matches the rows with those of an original; add --like');
  async function* writtenLike(): AsyncGenerator<Uint8Array, void> {
    const { encodeLike } = await import('./like.js');
    const chunks = inputOf(file, terminal);
    const lenient = { ...job, settings: takingQuotedDigits(settings) };
    if (!selection)
      return yield* encodeLike(
        lenient,
        format === 'json' ? { chunks } : { items: jsonRecords(chunks, settings) },
        command,
        terminal,
      );
    const source = await sourceFor(
      format,
      flags,
      settings,
      mapping,
      (await isReadInPlace(format, file)) ? file : undefined,
    );
    const items = source(chunks, shapeOf(selection.item, lenient.settings, true), selection);
    yield* encodeLike(lenient, { selection, items }, command, terminal);
  }

  const missing = !isLike && missingText(settings);
  if (missing) diagnostics.add(errorOf(missing));
  else
    await writeOutput(out, terminal, isLike ? writtenLike() : written(), () =>
      keepGoing ? !isInvalid : !diagnostics.failed,
    );
  await writeReport(flags.text('issues'), terminal, { ok: !diagnostics.failed, rows, issues: diagnostics.issues() });
  const status = await diagnostics.print(terminal);
  if (keepGoing && isInvalid)
    await send(terminal.stderr, 'fwf: leaving rows out does not mend this, so the file was not completed\n');
  return status;
};
