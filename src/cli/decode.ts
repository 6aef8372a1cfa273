import { settingsFor } from '../codec/layout.js';
import { type Carry, carryOf } from '../convert/decode/carry.js';
import { decodeDocument, decodeRows } from '../convert/decode/index.js';
import { jsonLinesSink, jsonSink } from '../convert/json/write.js';
import { arraySelection, flatSelection, type Selection } from '../convert/selection.js';
import type { Settings } from '../read/settings.js';
import type { Action, Given } from './arguments.js';
import { columnarSink, type FinishedSink } from './columnar.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { inputOf } from './input.js';
import { csvOptionsOf, extensionOf, type Format, formatOf, isColumnar } from './options.js';
import { isStandardOutput, writeOutput } from './output.js';
import { chosenSections, needsOneSection, needsSection } from './section.js';
import { VERBS } from './verbs.js';

const carriesOf = (settings: Settings, chosen: readonly Selection[] | undefined, flags: Given): Carry[] =>
  [...new Set(flags.all('carry'))].map((path) => {
    const items = (chosen ?? needsSection(settings.plan, '--carry copies values onto the rows of a section')).map(
      ({ item }) => item,
    );
    const carry = carryOf(settings, items, path);
    return carry._tag === 'Right' ? carry.right : fail(`--carry: ${carry.left}`);
  });

const sinkFor = async (settings: Settings, format: Format, flags: Given): Promise<FinishedSink | undefined> => {
  const { plan } = settings;
  const flat = format === 'json' ? arraySelection(plan) : flatSelection(plan);
  const chosen = chosenSections(plan, flags) ?? (flat && [flat]);
  const carries = carriesOf(settings, chosen, flags);
  if (format === 'jsonl') return jsonLinesSink(settings, chosen, carries);
  if (format === 'json') {
    if (!chosen && flags.has('keep-going'))
      needsSection(plan, '--keep-going writes rows, not a whole document', ', or use --to jsonl');
    return chosen && jsonSink(settings, chosen, carries);
  }
  const table = isColumnar(format) ? 'a table' : 'a CSV';
  const selections = chosen ?? needsSection(plan, `${table} holds the rows of one section`);
  const items = selections.map(({ item }) => item);
  if (new Set(items.map(({ node }) => node)).size > 1)
    needsOneSection(selections, `the rows of ${table} are all of one kind`);
  if (isColumnar(format)) return columnarSink(format, settings, items, carries);
  const options = await csvOptionsOf(flags);
  const delimiter = options.delimiter ?? (/^\.(tsv|tab)$/.test(extensionOf(flags.text('output'))) ? '\t' : ',');
  const { csvSink } = await import('../convert/csv/write.js');
  return csvSink(settings, items, { ...options, delimiter }, carries);
};

export const decode: Action = async (layout, { file, flags }, terminal) => {
  const settings = settingsFor(layout);
  const out = flags.text('output');
  const keepGoing = flags.has('keep-going');
  const sink = await sinkFor(settings, formatOf(flags, 'to', out, VERBS.decode.csvFlags), flags);
  const diagnostics = new Diagnostics(settings.maxIssues, settings.dialect.unit);
  const usable = (): boolean => keepGoing || !diagnostics.failed;
  const chunks = inputOf(file, terminal, isStandardOutput(out));
  const rows = sink && decodeRows(settings, chunks, sink, diagnostics.add, usable);
  const text = rows ? (sink.finish?.(rows) ?? rows) : decodeDocument(settings, chunks, diagnostics.add, usable);
  await writeOutput(out, terminal, text, usable);
  return diagnostics.print(terminal);
};
