import { type AnyLayout, settingsFor } from '../codec/layout.js';
import type { Issue } from '../issue/issue.js';
import { plural } from '../issue/show.js';
import { jsonPieces } from '../json/print.js';
import { Reader } from '../layout/reader.js';
import { settingsOf } from '../layout/settings.js';
import { roundTrip } from '../layout/round-trip.js';
import type { Command } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { feed, inputOf, wholeOf } from './input.js';
import { gathered, writeOutput } from './output.js';
import type { Terminal } from './terminal.js';

const addChanges = async (layout: AnyLayout, bytes: Uint8Array, diagnostics: Diagnostics): Promise<void> => {
  // The diagnostics do the capping, so that there is one count of what is left out.
  const result = roundTrip(settingsOf(layout.description, { ...layout.options, maxIssues: Infinity }), bytes);
  const changes: readonly Issue[] = result._tag === 'Left' ? result.left : result.right;
  if (changes.length === 0) return;
  const settings = settingsFor(layout);
  const texts = new Map(changes.slice(0, settings.maxIssues).map(({ line }) => [line, '']));
  const seen = ({ number, text }: { number: number; text: string }): unknown =>
    texts.has(number) && texts.set(number, text);
  await feed(new Reader(settings, { issue: () => undefined, seen }, false), [bytes]);
  for (const change of changes) diagnostics.add(change, texts.get(change.line));
};

export const check = async (layout: AnyLayout, { file, flags }: Command, terminal: Terminal): Promise<number> => {
  const settings = settingsFor(layout);
  const diagnostics = new Diagnostics(settings.maxIssues, settings.dialect.inBytes);
  const reader = new Reader(settings, { issue: diagnostics.add }, false);
  const chunks = inputOf(file, terminal);
  const whole = flags.has('round-trip') ? await wholeOf(chunks) : undefined;
  await feed(reader, whole ? [whole] : chunks);
  if (whole && !diagnostics.failed) await addChanges(layout, whole, diagnostics);
  const ok = !diagnostics.failed;
  const { records } = reader;
  if (flags.has('json')) {
    const report = [...gathered(jsonPieces({ ok, records, issues: diagnostics.issues() })), '\n'];
    await writeOutput(undefined, terminal, report);
    return diagnostics.status;
  }
  const status = await diagnostics.print(terminal);
  const summary = [plural(records, 'record'), ...diagnostics.tally()].join(', ');
  await writeOutput(undefined, terminal, [`${ok ? 'ok' : 'failed'}: ${summary}\n`]);
  return status;
};
