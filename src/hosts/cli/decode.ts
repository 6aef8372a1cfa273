// `fwf decode`: reads a fixed-width file, and writes its rows or the whole document.
import { PassThrough } from 'node:stream';
import { settingsFor } from '../../api/layout.js';
import type { Settings } from '../../engine/settings/settings.js';
import { escapeControls, quote } from '../../model/issues/show.js';
import { withBadFieldsNull } from '../../tables/decode/bad-fields.js';
import { decodeDocument } from '../../tables/decode/index.js';
import { started } from '../node/bytes.js';
import type { Span } from '../node/random-access/text-file.js';
import type { Location } from '../node/split/range.js';
import { type Action, type Command, Given } from './arguments.js';
import type { FinishedSink } from './columnar.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { decodeFiles } from './files.js';
import { fixedWidthInputOf, withTextFile } from './input.js';
import { needsSection } from './options.js';
import { isStandardOutput, writeOutput, writeReport } from './output.js';
import { sinkFor } from './sink.js';
import { send, showsProgress, type Terminal } from './terminal.js';
import { decodeOnThreads, threadsFor } from './threads.js';

const rangeOf = (text: string): Span => {
  const [, start, end] =
    /^(\d{0,15}):(\d{0,15})$/.exec(text) ??
    fail(`--range takes START:END in bytes from 0, such as 0:1000000, not ${quote(text)}`);
  const span = { start: Number(start), end: end ? Number(end) : Infinity };
  return span.start <= span.end ? span : fail(`--range ${text} ends before it starts`);
};

type Conversion = (diagnostics: Diagnostics, usable: () => boolean) => AsyncIterable<Uint8Array>;

/** Makes a file of a sink's output. Undefined if that output is the file already. */
type Finish = (pieces: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array> | undefined;

/** Writes the output and then the issues. If there are issues, `explain` is called just before they are printed. */
const convert = async (
  { maxIssues, dialect }: Settings,
  flags: Given,
  terminal: Terminal,
  finish: Finish,
  store: FinishedSink['store'],
  conversion: Conversion,
  explain?: () => Promise<void>,
): Promise<number> => {
  const diagnostics = new Diagnostics(maxIssues, dialect.unit);
  const keepGoing = flags.has('keep-going');
  const usable = (): boolean => keepGoing || !diagnostics.failed;
  const bytes = conversion(diagnostics, usable);
  await (store?.(bytes, usable) ?? writeOutput(flags.text('output'), terminal, finish(bytes) ?? bytes, usable));
  if (diagnostics.tally().length > 0) await explain?.();
  await writeReport(flags.text('issues'), terminal, {
    ok: !diagnostics.failed,
    issues: diagnostics.issues(flags.has('issue-text')),
  });
  return diagnostics.print(terminal);
};

const decodeByteRange = async (
  whole: Settings,
  range: string,
  command: Command,
  terminal: Terminal,
): Promise<number> => {
  const { file, files, flags } = command;
  if (files.length > 1) fail('--range takes one file');
  if (flags.has('limit')) fail('--range and --limit both say where to stop; give one of them');
  const span = rangeOf(range);
  const path = file ?? fail('--range needs a file on disk, not standard input');
  const [{ settingsForRun }, { decodeRange }] = await Promise.all([
    import('../node/random-access/range-settings.js'),
    import('../node/split/range.js'),
  ]);
  const settings = settingsForRun(whole);
  const sink =
    (await sinkFor(settings, command, terminal)) ??
    needsSection(settings.grammar, '--range writes rows, not a whole document', ', or use --to jsonl');
  if (sink.numbersLines) fail('--range does not know the numbers of its lines, which _line and --tables need');
  let note = '';
  const located = (byte: number, error?: Location): void => {
    note = `fwf: lines and rows are counted from byte ${byte} of ${escapeControls(path)}\n`;
    if (error)
      note += `fwf: in the whole file, the first error is in ${error.line ? `line ${error.line}, which` : 'the line that'} starts at byte ${error.byte}\n`;
  };
  return convert(
    settings,
    flags,
    terminal,
    (pieces) => sink.finish?.(pieces, false),
    sink.store,
    ({ report }, usable) =>
      withTextFile(path, settings, (opened) => decodeRange(opened, span, sink, report, usable, located, path)),
    async () => {
      if (note) await send(terminal.stderr, note);
    },
  );
};

/** Passes the output on, and meanwhile writes to a file what `decode` rejects. */
async function* withRejects(
  path: string,
  terminal: Terminal,
  decode: (reject: (bytes: Uint8Array) => Promise<unknown>) => AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void> {
  const queue = new PassThrough();
  let isBroken = false;
  const written = started(writeOutput(path, terminal, queue, () => !isBroken));
  try {
    yield* decode((bytes) => Promise.race([send(queue, bytes), written]));
  } catch (error) {
    isBroken = true;
    throw error;
  } finally {
    queue.end();
    await written;
  }
}

export const decode: Action = async (layout, given, terminal) => {
  const rejects = given.flags.text('rejects');
  const flags = rejects === undefined ? given.flags : new Given(new Map([...given.flags.values, ['keep-going', ['']]]));
  const [command, { file }] = [{ ...given, flags }, given];
  const isLenient = flags.choice('bad-fields', ['error', 'null']) === 'null';
  const settings = isLenient ? withBadFieldsNull(settingsFor(layout)) : settingsFor(layout);
  const needsWholeFile = isLenient || rejects !== undefined;
  if (needsWholeFile && flags.has('range')) fail('--range cannot go with --bad-fields or --rejects');
  if (rejects !== undefined && flags.has('limit'))
    fail('--limit stops reading, so --rejects would be incomplete; give one of them');
  if (flags.has('issue-text') && !flags.has('issues')) fail('--issue-text adds to the file of --issues; name one');
  const range = flags.text('range');
  const asked = flags.number('threads', 1);
  if (range !== undefined) return decodeByteRange(settings, range, command, terminal);
  const sink = await sinkFor(settings, command, terminal);
  const threads =
    !needsWholeFile && sink?.sharing && !sink.numbersLines && !sink.isFull && command.files.length === 1
      ? await threadsFor(asked, command, settings, sink.isSlow)
      : 1;
  const readers = sink?.isSlow && threads > 1 ? threads - 1 : threads;
  const finish: Finish = (pieces) => sink?.finish?.(pieces, readers < threads);
  const printing = isStandardOutput(flags.text('output'));
  return convert(settings, flags, terminal, finish, sink?.store, (diagnostics, usable) => {
    const { report } = diagnostics;
    if (!sink)
      return decodeDocument(
        settings,
        fixedWidthInputOf(file, terminal, { printing, lent: true, settings }),
        report,
        usable,
      );
    if (rejects !== undefined)
      return withRejects(rejects, terminal, (reject) =>
        decodeFiles(settings, command, terminal, { sink, diagnostics, usable, reject }),
      );
    if (readers === 1) return decodeFiles(settings, command, terminal, { sink, diagnostics, usable });
    return decodeOnThreads(
      command,
      readers,
      settings,
      { sink, report, usable },
      showsProgress(terminal, printing) ? terminal.stderr : undefined,
    );
  });
};
