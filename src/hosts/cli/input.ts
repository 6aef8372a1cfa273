// Opens the file or standard input that a verb reads.
import { fstatSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import type { Settings } from '../../engine/settings/settings.js';
import { isOutOfRoom, MORE_MEMORY } from '../../tables/memory.js';
import { type Chunks, tableFileOf } from '../../tables/text-chunks.js';
import { CHUNK, readAt, SHRUNK } from '../node/bytes.js';
import { chunksOf } from '../node/chunks.js';
import { GZIP_MARK_LENGTH, isGzip } from '../node/gzip.js';
import { openRegular, type TextFile, textFileOf } from '../node/random-access/text-file.js';
import type { Command } from './arguments.js';
import { EXIT, fail, Failure, reasonOf } from './failure.js';
import { chunksAt, memberAt } from './members.js';
import { isOutput } from './overwrite.js';
import { showsProgress, type Terminal, withProgress } from './terminal.js';

interface InputOptions {
  /** Data goes to standard output meanwhile. */
  readonly printing?: boolean;
  /** The caller is done with each chunk before it asks for the next, so one buffer may be reused. */
  readonly lent?: boolean;
  /** Those of the layout that reads the data, for a warning if the data looks like something else. */
  readonly settings?: Settings;
}

/** The size of the file behind a descriptor; 0 for a pipe or a terminal. */
const sizeBehind = (descriptor: number | undefined): number => {
  const stats = typeof descriptor === 'number' ? fstatSync(descriptor) : undefined;
  return stats?.isFile() ? stats.size : 0;
};

async function* standardInput({ stdin }: Terminal): AsyncGenerator<Uint8Array, void> {
  const size = sizeBehind(stdin.fd);
  let length = 0;
  for await (const chunk of stdin) {
    length += chunk.length;
    yield chunk;
  }
  if (length < size && sizeBehind(stdin.fd) < size) throw new Error(SHRUNK);
}

/** The bytes of a file or of standard input. */
export async function* inputOf(
  file: string | undefined,
  terminal: Terminal,
  { printing = false, lent = false }: InputOptions = {},
): AsyncGenerator<Uint8Array, void> {
  const { stderr } = terminal;
  try {
    const typed = file === undefined && terminal.stdin.isTTY;
    if (typed) stderr.write('fwf: no FILE given, so reading standard input; end it with Ctrl-D\n');
    const chunks = file === undefined ? chunksOf(standardInput(terminal)) : chunksAt(file, lent);
    if (typed || !showsProgress(terminal, printing)) return void (yield* chunks);
    const size = file === undefined || /\.gz$/i.test(file) || (await memberAt(file)) ? 0 : (await stat(file)).size;
    yield* withProgress(chunks, stderr, size, ({ length }, before) => before + length);
  } catch (error) {
    fail(`cannot read ${file ?? 'standard input'}: ${reasonOf(error)}`);
  }
}

/** Fails once a `share` of the heap is used. By default half stays free, as writing a file needs as much as reading it. */
export async function* whileItFits(chunks: Chunks, complaint: string, share = 1 / 2): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CHUNK) {
      yield chunk.subarray(at, at + CHUNK);
      if (isOutOfRoom(share)) fail(`${complaint}; ${MORE_MEMORY}`);
    }
  }
}

const refuseTable = (head: Uint8Array, file = 'standard input'): void => {
  const format = tableFileOf(head);
  if (format === undefined) return;
  const advice = `"fwf encode --from ${format.toLowerCase()}" makes one from it`;
  throw new Failure(`${file} is ${format} data, not a fixed-width file; ${advice}`, '', EXIT.badData);
};

/** Its header, record marks and index would otherwise pass for the text of records. */
const hasMicroFocusHeader = (head: Uint8Array): boolean =>
  /^(307e0000|3000007c|33fe0000).{64}003e$/.test(Buffer.from(head.subarray(0, 38)).toString('hex'));

const MICRO_FOCUS =
  'fwf: warning: the data starts as a variable or indexed file of Micro Focus, which holds more than records; copy it to a sequential file of fixed records first\n';

/** Every byte is valid EBCDIC, so ASCII in a text field reads as other letters. */
const looksLikeAscii = (head: Uint8Array): boolean => {
  const text = Buffer.from(head.subarray(0, 4096)).toString('latin1');
  const shareOf = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
  return text.length >= 16 && shareOf(/[ \dA-Za-z]/g) > 0.5 && shareOf(/[@\xc1-\xf9]/g) < 0.05;
};

const ASCII = 'fwf: warning: the data looks like ASCII, but is read as EBCDIC; for ASCII, give --encoding latin1\n';

/** In a raw file a line end is data, so each one would shift the records after it. */
const looksLikeLines = (
  head: Uint8Array,
  { framing, recordLength, notText, skipBytes, dialect }: Settings,
): boolean => {
  if (framing !== 'fixed' || recordLength === undefined || notText !== undefined || !dialect.raw) return false;
  const text = Buffer.from(head.subarray(skipBytes, skipBytes + 4 * (recordLength + 2))).toString('latin1');
  const lines = text.split(/\r?\n/).slice(0, -1);
  // A layout may have a filler for the line end of each record.
  const endsInLineEnd = text[recordLength - 1] === '\n' && (text[2 * recordLength - 1] ?? '\n') === '\n';
  return (
    !endsInLineEnd &&
    lines.length > 1 &&
    lines.every((line) => line.length <= recordLength && /^[ -~\xa0-\xff]+$/.test(line))
  );
};

const LINES =
  'fwf: warning: the data looks like lines, but is read as records with no line ends; if each line is a record, give --framing lines\n';

const warningsOf = (head: Uint8Array, settings: Settings | undefined): string[] => {
  const isMisread = !!settings?.encoding.ebcdic && looksLikeAscii(head);
  const hasLines = !!settings && (isMisread || !settings.encoding.ebcdic) && looksLikeLines(head, settings);
  return [hasMicroFocusHeader(head) && MICRO_FOCUS, isMisread && ASCII, hasLines && LINES].filter(
    (text) => text !== false,
  );
};

/** As `inputOf`, but it refuses an Arrow or Parquet file, which it knows by the first bytes. */
export async function* fixedWidthInputOf(...args: Parameters<typeof inputOf>): AsyncGenerator<Uint8Array, void> {
  let isFirst = true;
  for await (const chunk of inputOf(...args)) {
    if (isFirst) refuseTable(chunk, args[0]);
    if (isFirst) for (const warning of warningsOf(chunk, args[2]?.settings)) args[1].stderr.write(warning);
    isFirst = false;
    yield chunk;
  }
}

/** Opens a fixed-width file for reading at any offset, and closes it when `use` has ended. */
export async function* withTextFile<A>(
  path: string,
  settings: Settings,
  use: (file: TextFile) => AsyncIterable<A>,
): AsyncGenerator<A, void> {
  if (await memberAt(path)) fail(`${path} lies in a zip, so it can be read only from its start; unzip it first`);
  const [handle, { size }] = await openRegular(path, 'read').catch((error: unknown) =>
    fail(`cannot read ${path}: ${reasonOf(error)}`),
  );
  try {
    refuseTable(await readAt(handle, 0, 8), path);
    yield* use(await textFileOf(handle, Number(size), settings));
  } finally {
    await handle.close();
  }
}

/** Refuses to put unpacked bytes in the place of a packed file. */
export const refuseUnpacking = async (
  path: string | undefined,
  command: Command,
  terminal: Terminal,
): Promise<void> => {
  if (path === undefined || !isOutput(path, command, terminal) || (await isPlainFile(path))) return;
  fail(`${path} is compressed, and the output would not be; give -o another name`);
};

/** A regular file that is not compressed. */
export const isPlainFile = async (path: string): Promise<boolean> => {
  if (!(await stat(path)).isFile()) return false;
  const handle = await open(path, 'r');
  return !isGzip(await readAt(handle, 0, GZIP_MARK_LENGTH).finally(() => handle.close()));
};
