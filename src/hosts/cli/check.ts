// `fwf check`: reads a file only for its issues.
import { settingsFor } from '../../api/layout.js';
import { Reader } from '../../engine/read/reader.js';
import type { Settings } from '../../engine/settings/settings.js';
import { recordWriter, reshapes, startRoundTrip } from '../../engine/write/round-trip.js';
import { plural } from '../../model/issues/show.js';
import { feed } from '../../tables/decode/index.js';
import { jsonText } from '../../tables/json/print.js';
import type { Action, Command } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { eachFile } from './files.js';
import { fixedWidthInputOf, whileItFits } from './input.js';
import { writeOutput } from './output.js';
import { emptySink } from './sink.js';
import { showsProgress, type Terminal } from './terminal.js';
import { decodeOnThreads, threadsFor } from './threads.js';
import { isBuiltIn } from './verbs.js';

/** Gives the number of records. */
const checkFile = async (
  settings: Settings,
  command: Command,
  terminal: Terminal,
  diagnostics: Diagnostics,
): Promise<number> => {
  const { file, flags } = command;
  const compare = flags.has('round-trip');
  const asked = flags.number('threads', 1);
  const threads = compare ? 1 : await threadsFor(asked, command, settings);
  if (threads > 1) {
    let records = 0;
    const destination = {
      sink: emptySink(),
      report: diagnostics.report,
      usable: () => true,
      ended: (count: number) => void (records = count),
    };
    const steps = decodeOnThreads(
      command,
      threads,
      settings,
      destination,
      showsProgress(terminal, false) ? terminal.stderr : undefined,
    );
    while (!(await steps.next()).done);
    return records;
  }
  const errors = diagnostics.errors;
  const chunks = fixedWidthInputOf(file, terminal, { lent: !compare, settings });
  // The maps of the built-in formats are known to keep every line.
  const holdsFile = compare && reshapes(settings.grammar) && !isBuiltIn(command.layout);
  // Changes count only in a file that has no other error.
  const changes = diagnostics.fork();
  const writeRecord = compare && !holdsFile ? recordWriter(settings) : undefined;
  const trip = compare ? startRoundTrip(settings, diagnostics.report, changes.add, writeRecord) : undefined;
  const reader = trip?.reader ?? new Reader(settings, { issue: diagnostics.report }, false);
  await feed(
    reader,
    holdsFile
      ? whileItFits(chunks, '--round-trip holds the whole file under this layout, and it does not fit')
      : chunks,
  );
  if (trip && diagnostics.errors === errors) {
    trip.finish();
    diagnostics.absorb(changes);
  }
  return reader.records;
};

export const check: Action = async (layout, command, terminal) => {
  const { flags } = command;
  const settings = settingsFor(layout);
  const diagnostics = new Diagnostics(settings.maxIssues, settings.dialect.unit);
  let records = 0;
  for (const file of eachFile(command, diagnostics))
    records += await checkFile(settings, { ...command, file }, terminal, diagnostics);
  const ok = !diagnostics.failed;
  if (flags.has('json')) {
    await writeOutput(undefined, terminal, jsonText({ ok, records, issues: diagnostics.issues() }));
    return diagnostics.status;
  }
  const status = await diagnostics.print(terminal);
  const summary = [
    ...(command.files.length > 1 ? [plural(command.files.length, 'file')] : []),
    plural(records, 'record'),
    ...diagnostics.tally(),
  ].join(', ');
  await writeOutput(undefined, terminal, [`${ok ? 'ok' : 'failed'}: ${summary}\n`]);
  return status;
};
