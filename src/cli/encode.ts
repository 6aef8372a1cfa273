import { type AnyLayout, settingsFor } from '../codec/layout.js';
import { isObject } from '../issue/definition.js';
import type { Issue } from '../issue/issue.js';
import { errorOf, Problem } from '../issue/problem.js';
import { type Advice, jsonIn, jsonItems, readJson, type Reviver } from '../convert/json/read.js';
import type { InputIssue, Items } from '../convert/input-items.js';
import { jsonLines } from '../convert/json/lines.js';
import { ROOM } from '../convert/heap-room.js';
import { RECORD_ROOM } from '../convert/json/outline.js';
import { settled } from '../convert/issue-paths.js';
import { revive } from '../convert/json/from-json.js';
import { takingDeclared } from '../convert/rewrite-sections.js';
import { arraySelection, flatSelection, type Selection } from '../convert/selection.js';
import { type Shape, shapeOf } from '../convert/value-shape.js';
import { type Surround, surroundOf } from '../convert/encode/rest-of-document.js';
import type { Chunks } from '../convert/input-text.js';
import { isEcho, type Job, writeRows, writeWhole } from '../convert/encode/job.js';
import { writeSection } from '../convert/encode/section.js';
import { lacksHeading } from '../write/document.js';
import { MISSING_HEADING } from '../write/line-writer.js';
import type { Settings } from '../read/settings.js';
import { kept } from '../node/rereadable.js';
import type { Command, Given } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { inputOf } from './input.js';
import { csvOptionsOf, type Format, formatOf, isInlineJson } from './options.js';
import { isStandardOutput, writeOutput } from './output.js';
import { chosenSections, needsOneSection, needsSection } from './section.js';
import { send, type Terminal } from './terminal.js';
import { VERBS } from './verbs.js';

type Bytes = AsyncIterable<Uint8Array, void>;

const OTHER_FORMATS: Advice = {
  ifMore: 'for one value a line, use --from jsonl',
  ifNoJson: 'for CSV, use --from csv',
};

const reviverOf =
  (shape: Shape): Reviver =>
  (json, issues) =>
    revive(shape, json, '', issues);

const NOT_A_ROW = new Problem('bad-type', 'expected { "section": ..., "value": ... }; for bare rows, add --section');

const rowReviver = (settings: Settings): Reviver => {
  const shapes = new Map<unknown, Shape>(
    settings.plan.leaves.map(({ path, place }) => [path, shapeOf(place, settings)]),
  );
  return (row, issues) => {
    if (!isObject(row) || !('section' in row) || Object.keys(row).some((key) => key !== 'section' && key !== 'value'))
      return settled(NOT_A_ROW, '', issues);
    const shape = shapes.get(row.section);
    return shape ? { ...row, value: revive(shape, row.value, row.section as string, issues) } : row;
  };
};

async function* fromDocument({ settings, report }: Job, chunks: Bytes): Bytes {
  const json = await readJson(chunks, { ...OTHER_FORMATS, ifLarge: 'give its rows with --section and --with, or ' });
  if (json._tag === 'Left') return report(json.left);
  const issues: Issue[] = [];
  const value = revive(shapeOf(settings.plan.root, settings), json.right, '', issues);
  issues.forEach((issue) => report(issue));
  yield* writeWhole(settings, value, (issue) => isEcho(issue, issues) || report(issue));
}

/** The document of `--with`, around the section. `asGiven` is the section in the layout whose maps still apply. */
const surroundFor = async (
  job: Job,
  asGiven: Selection,
  selection: Selection,
  flags: Given,
  terminal: Terminal,
): Promise<Surround | undefined> => {
  const given = flags.text('with');
  const report = (issue: InputIssue): undefined =>
    void job.report({ ...issue, message: `in the JSON of --with, ${issue.message}` });
  const json =
    given === undefined
      ? undefined
      : isInlineJson(given)
        ? jsonIn(given)
        : await readJson(inputOf(given === '-' ? undefined : given, terminal));
  if (json?._tag === 'Left') return report(json.left);
  const declared = surroundOf(asGiven, json?.right);
  if (declared._tag === 'Left') return report(declared.left);
  const issues: Issue[] = [];
  const rest = revive(shapeOf(job.settings.plan.root, job.settings), declared.right.fill(undefined), '', issues);
  issues.forEach(report);
  const surround = issues.length > 0 ? undefined : surroundOf(selection, rest);
  return surround?._tag === 'Left' ? report(surround.left) : surround?.right;
};

const itemReaderFor = async (
  job: Job,
  { item, many }: Selection,
  format: Format,
  { flags }: Command,
): Promise<(chunks: Chunks) => Items> => {
  const shape = shapeOf(item, job.settings, true);
  const room = item.tag === 'record' ? RECORD_ROOM : ROOM;
  if (format === 'jsonl') return (chunks) => jsonLines(chunks, reviverOf(shape), room);
  if (format === 'json') return (chunks) => jsonItems(chunks, !many, reviverOf(shape), room, OTHER_FORMATS);
  const { csvItems } = await import('../convert/csv/read.js');
  const options = { ...csvOptionsOf(flags), standard: job.settings.dialect.standard };
  return (chunks) => csvItems(chunks, shape, options);
};

/** Something required is missing from a document that the user has not given at all. */
const pointingAtWith = (issue: InputIssue): InputIssue =>
  issue.line === undefined && issue.code.startsWith('missing-') && !/(^|\.)\d+(\.|$)/.test(issue.path)
    ? { ...issue, message: `${issue.message}. Give the rest of the document with --with` }
    : issue;

const selectionFor = ({ plan }: Settings, { file, flags }: Command, format: Format): Selection | undefined => {
  const selections = chosenSections(plan, flags);
  if (selections && selections.length > 1) needsOneSection(selections, 'the rows fill one section');
  if (flags.text('with') === '-' && file === undefined) fail('the rows and --with cannot both be standard input');
  if (selections) return selections[0];
  if (flags.has('with')) fail('--with gives the document around one section; name that section with --section');
  if (format === 'jsonl') return flatSelection(plan);
  if (format === 'csv') return flatSelection(plan) ?? needsSection(plan, 'the rows of a CSV fill one section');
  const rows = arraySelection(plan);
  if (flags.has('keep-going'))
    return rows ?? needsSection(plan, '--keep-going takes rows, not a whole document', ', or use --from jsonl');
  // A document that may be null is not always an array.
  return rows?.many && !plan.places.some(({ tag }) => tag === 'optional') ? rows : undefined;
};

export const encode = async (layout: AnyLayout, command: Command, terminal: Terminal): Promise<number> => {
  const { file, flags } = command;
  const out = flags.text('output');
  const format = formatOf(flags, 'from', file, VERBS.encode.csvFlags);
  const asGiven = selectionFor(settingsFor(layout), command, format);
  const settings = asGiven ? takingDeclared(settingsFor(layout), asGiven.item) : settingsFor(layout);
  const selection = selectionFor(settings, command, format);
  const diagnostics = new Diagnostics(settings.maxIssues);
  const keepGoing = flags.has('keep-going');
  const lacksRest = flags.has('section') && !flags.has('with');
  let spoiled = false;
  const job: Job = {
    settings,
    keepGoing,
    report: (issue) => issue.code !== 'echo' && diagnostics.add(lacksRest ? pointingAtWith(issue) : issue),
    spoil: () => (spoiled = true),
  };
  async function* written(): Bytes {
    const chunks = inputOf(file, terminal, isStandardOutput(out));
    if (!selection && format === 'json') return yield* fromDocument(job, chunks);
    if (!selection) return yield* writeRows(job, jsonLines(chunks, rowReviver(settings), RECORD_ROOM));
    const surround = await surroundFor(job, asGiven!, selection, flags, terminal);
    if (!surround) return job.spoil();
    const itemsIn = await itemReaderFor(job, selection, format, command);
    const again = async (): Promise<() => Items> => {
      const bytes = await kept(chunks);
      return () => itemsIn(bytes);
    };
    yield* writeSection(job, { once: () => itemsIn(chunks), again }, selection, surround);
  }
  if (lacksHeading(settings)) diagnostics.add(errorOf(MISSING_HEADING));
  else await writeOutput(out, terminal, written(), () => (keepGoing ? !spoiled : !diagnostics.failed));
  const status = await diagnostics.print(terminal);
  if (keepGoing && spoiled)
    await send(terminal.stderr, 'fwf: leaving rows out does not mend this, so the file was not completed\n');
  return status;
};
