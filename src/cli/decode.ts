import { type AnyLayout, settingsFor } from '../codec/layout.js';
import { itemReader } from '../convert/decode/item-reader.js';
import { isOutOfRoom, MORE_MEMORY } from '../convert/heap-room.js';
import {
  jsonArrayPrinter,
  jsonLinesPrinter,
  jsonPieces,
  jsonValuePrinter,
  type Printer,
} from '../convert/json/print.js';
import { toPlain } from '../convert/json/to-json.js';
import { arraySelection, flatSelection, type Selection, standsOnce } from '../convert/selection.js';
import { type Shape, shapeOf } from '../convert/value-shape.js';
import { Reader } from '../read/reader.js';
import type { Settings } from '../read/settings.js';
import type { Place } from '../section/plan.js';
import type { Command, Given } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { feeding, inputOf } from './input.js';
import { csvOptionsOf, extensionOf, type Format, formatOf } from './options.js';
import { gathered, isStandardOutput, writeOutput } from './output.js';
import { chosenSections, needsOneSection, needsSection } from './section.js';
import type { Terminal } from './terminal.js';
import { VERBS } from './verbs.js';

/** Which values are printed, and how. */
interface View {
  readonly items: readonly Place[];
  readonly rowOf: (item: Place, shape: Shape, value: unknown) => unknown;
  readonly printer: Printer<unknown>;
}

const everyRecord = ({ plan }: Settings): View => ({
  items: plan.leaves.map(({ place }) => place),
  rowOf: ({ path }, shape, value) => ({ section: path, value: toPlain(shape, value) }),
  printer: jsonLinesPrinter,
});

const viewOf = async (selections: Selection[], format: Format, settings: Settings, flags: Given): Promise<View> => {
  const items = selections.map(({ item }) => item);
  if (format !== 'csv') {
    const once = selections.length === 1 && standsOnce(selections[0]!);
    const printer = format === 'jsonl' ? jsonLinesPrinter : once ? jsonValuePrinter() : jsonArrayPrinter();
    return { items, rowOf: (_, shape, value) => toPlain(shape, value), printer };
  }
  if (items.some(({ node }) => node !== items[0]!.node))
    needsOneSection(selections, 'the rows of a CSV are all of one kind');
  const options = csvOptionsOf(flags);
  const tabs = /^\.(tsv|tab)$/.test(extensionOf(flags.text('output')));
  const { csvPrinter } = await import('../convert/csv/write.js');
  const delimiter = options.delimiter ?? (tabs ? '\t' : ',');
  return {
    items,
    rowOf: (_, __, value) => value,
    printer: csvPrinter(shapeOf(items[0]!, settings), { ...options, delimiter }),
  };
};

async function* rowByRow(
  settings: Settings,
  { items, rowOf, printer }: View,
  chunks: AsyncIterable<Uint8Array>,
  diagnostics: Diagnostics,
  usable: () => boolean,
): AsyncGenerator<string> {
  const shapes = new Map(items.map((item) => [item, shapeOf(item, settings)]));
  const rows: unknown[] = [];
  const reader = itemReader(settings, items, diagnostics.add, (item, value) => {
    if (usable()) rows.push(rowOf(item, shapes.get(item)!, value));
  });
  yield* feeding(reader, chunks, () => printer.rows(rows.splice(0)));
  yield printer.end();
}

const TOO_LARGE = `the document is too large to hold in memory; use --to jsonl or --section, or ${MORE_MEMORY}`;

async function* whole(
  settings: Settings,
  chunks: AsyncIterable<Uint8Array>,
  diagnostics: Diagnostics,
): AsyncGenerator<string> {
  const reader = new Reader(settings, { issue: diagnostics.add }, true);
  for await (const full of feeding(reader, chunks, isOutOfRoom)) if (full) fail(TOO_LARGE);
  if (diagnostics.failed) return;
  yield* gathered(jsonPieces(toPlain(shapeOf(settings.plan.root, settings), reader.walker.result)));
  yield '\n';
}

export const decode = async (layout: AnyLayout, { file, flags }: Command, terminal: Terminal): Promise<number> => {
  const settings = settingsFor(layout);
  const { plan } = settings;
  const out = flags.text('output');
  const keepGoing = flags.has('keep-going');
  const format = formatOf(flags, 'to', out, VERBS.decode.csvFlags);
  const flat = format === 'json' ? arraySelection(plan) : flatSelection(plan);
  const selections = chosenSections(plan, flags) ?? (flat && [flat]);
  if (!selections && format === 'csv') needsSection(plan, 'a CSV holds the rows of one section');
  if (!selections && format === 'json' && keepGoing)
    needsSection(plan, '--keep-going writes rows, not a whole document', ', or use --to jsonl');
  const view = selections
    ? await viewOf(selections, format, settings, flags)
    : format === 'jsonl' && everyRecord(settings);
  const diagnostics = new Diagnostics(settings.maxIssues, settings.dialect.unit);
  const usable = (): boolean => keepGoing || !diagnostics.failed;
  const chunks = inputOf(file, terminal, isStandardOutput(out));
  const text = view ? rowByRow(settings, view, chunks, diagnostics, usable) : whole(settings, chunks, diagnostics);
  await writeOutput(out, terminal, text, usable);
  return diagnostics.print(terminal);
};
