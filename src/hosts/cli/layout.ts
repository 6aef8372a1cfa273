// Loads the layout that a command names: a built-in format, a layout file, a copybook or a JavaScript module.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { type AnyLayout, isLayout, layout, settingsFor } from '../../api/layout.js';
import { builtInNamed, type Encoding, encodingOf, UTF_8 } from '../../engine/encodings/encoding.js';
import { Decoder } from '../../engine/framing/intake.js';
import { FILE_OPTIONS } from '../../engine/settings/options.js';
import type { LayoutDocument } from '../../layouts/import/document.js';
import { isCopybook, LAYOUT_FILE } from '../../layouts/import/source-text.js';
import { drawFaults } from '../../layouts/spec/faults.js';
import { pasteWarnings } from '../../layouts/spec/paste-debris.js';
import { type FieldNode, mapChildren } from '../../model/fields/description.js';
import { LONE_SURROGATE } from '../../model/fields/scalar.js';
import { isObject } from '../../model/issues/definition.js';
import { nearest } from '../../model/issues/nearest.js';
import { describeError, listOf, quote, show } from '../../model/issues/show.js';
import { spelled } from '../../model/issues/words.js';
import { deadBranchesIn } from '../../model/sections/dead-branches.js';
import { describeBadByte, LINE_END } from '../../tables/text-chunks.js';
import { codeOf, wholeOf } from '../node/bytes.js';
import type { Command, Given } from './arguments.js';
import { fail, reasonOf } from './failure.js';
import { extensionOf } from './formats.js';
import { optionsOf } from './options.js';
import { send, type Terminal } from './terminal.js';
import { BUILT_IN, COPYBOOK_FLAGS, isBuiltIn } from './verbs.js';

const LARGEST_LAYOUT = 2 ** 24;
const MODULE = /^\.[cm]?[jt]s$/;

const FORMATS: Readonly<Record<(typeof BUILT_IN)[number], () => Promise<AnyLayout>>> = {
  nacha: async () => (await import('../../formats/nacha/index.js')).nacha,
  irs1220: async () => (await import('../../formats/irs1220/index.js')).irs1220,
  efw2: async () => (await import('../../formats/efw2/index.js')).efw2,
  icesa: async () => (await import('../../formats/icesa/index.js')).icesa,
};

const fromModule = async (path: string): Promise<AnyLayout> => {
  const exports = (await import(pathToFileURL(path).href).catch((error: unknown) =>
    codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION'
      ? fail(`this Node.js cannot load ${path}; compile it to JavaScript first`)
      : fail(`cannot load ${path}: ${describeError(error).split('\n')[0]}`),
  )) as Record<string, unknown>;
  // A module that was compiled to CommonJS has its default export one level down.
  const exported = (isObject(exports.default) ? exports.default.default : undefined) ?? exports.default;
  if (isLayout(exported)) return exported;
  const named = Object.keys(exports).find((name) => isLayout(exports[name]));
  const isCodec = isObject(exported) && typeof exported.layer === 'string';
  const found = isCodec ? `a ${exported.layer as string}` : exported === undefined ? 'missing' : show(exported);
  return fail(`the default export of ${path} is ${found}; add "export default ${named ?? 'layout(...)'}"`);
};

/** An XML file may say what its encoding is. A byte-order mark still wins. */
const declaredEncoding = (bytes: Uint8Array): Encoding => {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w-]+)/.exec(head)?.[1]?.toLowerCase();
  const known = name === undefined ? undefined : builtInNamed(name);
  return known && encodingOf(known).extendsAscii ? encodingOf(known) : UTF_8;
};

const textIn = (path: string, bytes: Uint8Array, advice: string): string => {
  const decoder = new Decoder(declaredEncoding(bytes));
  const text = decoder.push(bytes) + decoder.end();
  if (decoder.refusal) fail(`${path}: ${spelled(decoder.refusal.cause)}; save the layout as UTF-8${advice}`);
  const badByte = LONE_SURROGATE.exec(text);
  if (!badByte) return text;
  const line = text.slice(0, badByte.index).split(LINE_END).length;
  return fail(
    `${path}, line ${line}: ${describeBadByte(badByte[0])} is not valid in this encoding; save the layout as UTF-8${advice}`,
  );
};

/** `advice` ends the message of a failure. */
export const bytesOfLayout = async (path: string, advice = ''): Promise<Uint8Array> => {
  // The limit is on what is read, since a pipe has no size to check first. Node's `stream/consumers` would detach a buffer,
  // after which V8 checks for that at every access to any buffer.
  const start = createReadStream(path, { end: LARGEST_LAYOUT });
  const bytes = await wholeOf(start).catch((error: unknown) => fail(`cannot read ${path}: ${reasonOf(error)}`));
  return bytes.length > LARGEST_LAYOUT ? fail(`${path} is too large to be a layout${advice}`) : bytes;
};

export const refuseCopybookFlags = (name: string, flags: Given): void => {
  const flag = Object.keys(COPYBOOK_FLAGS).find((known) => flags.has(known));
  if (flag) fail(`--${flag} is for a copybook, and ${name} is none`);
};

/** A layout, with the text of its layout file or what its copybook was made into. */
export interface Found {
  readonly layout: AnyLayout;
  readonly text?: string;
  readonly document?: LayoutDocument;
}

const fromFile = async (path: string, bytes: Uint8Array, advice: string, { stderr }: Terminal): Promise<Found> => {
  const { layoutOfText } = await import('../../layouts/spec/load.js');
  const text = textIn(path, bytes, advice);
  // The further encodings are slow to load, so the layout is first parsed without them, to see if it names one.
  let needsLibrary = false;
  const first = layoutOfText(() => ((needsLibrary = true), 'utf-8'), text, { fileName: path });
  const parsed = needsLibrary
    ? (await import('../../layouts/spec/index.js')).parseLayout(text, { fileName: path })
    : first;
  if (parsed._tag === 'Left') return fail(`${path} is not a valid layout${advice}`, drawFaults(parsed.left));
  if (!/^\s*</.test(text))
    for (const warning of pasteWarnings(text)) await send(stderr, `fwf: warning: ${path}, ${warning}\n`);
  return { layout: parsed.right, text };
};

const failAsUnknown = (name: string): never => {
  const likely = nearest(name, BUILT_IN);
  if (!likely && /[./\\]/.test(name)) fail(`cannot read the layout ${name}: no such file or directory`);
  const advice = likely ? `did you mean ${quote(likely)}?` : `the built-in ones are ${listOf(BUILT_IN, 'and')}`;
  return fail(`${quote(name)} is no built-in layout and no file; ${advice}`);
};

const load = async (name: string, flags: Given, terminal: Terminal): Promise<Found> => {
  const extension = extensionOf(name);
  if (isBuiltIn(name) || MODULE.test(extension)) refuseCopybookFlags(name, flags);
  if (isBuiltIn(name)) return { layout: await FORMATS[name]() };
  await stat(name).catch((error: unknown) =>
    codeOf(error) === 'ENOENT' ? failAsUnknown(name) : fail(`cannot read the layout ${name}: ${reasonOf(error)}`),
  );
  if (MODULE.test(extension)) return { layout: await fromModule(name) };
  const advice = LAYOUT_FILE.test(extension)
    ? ''
    : /^\.(sas|sps|do|dct|ctl)$/.test(extension)
      ? `; "fwf import ${name} -o layout.yaml" makes one from a data dictionary`
      : `; the layout comes first, then the data file, and ${extension === '.ach' ? 'the layout of an ACH file is "nacha"' : '"fwf guess FILE" makes a layout'}`;
  const bytes = await bytesOfLayout(name, advice);
  if (isCopybook(extension, bytes)) return (await import('./copybook.js')).loadCopybook(name, bytes, flags, terminal);
  refuseCopybookFlags(name, flags);
  return fromFile(name, bytes, advice, terminal);
};

const holdsProse = (node: FieldNode): boolean => {
  let found = node.tag === 'text' && !!node.prose;
  mapChildren(node, (child) => ((found ||= holdsProse(child)), child));
  return found;
};

/** The command's layout, with the file options of its flags. */
export const foundFor = async ({ layout: name, flags }: Command, terminal: Terminal): Promise<Found> => {
  const options = await optionsOf(flags, FILE_OPTIONS);
  const found = await load(name, flags, terminal);
  const loaded = found.layout;
  if (!isBuiltIn(name))
    for (const warning of deadBranchesIn(settingsFor(loaded).grammar))
      await send(terminal.stderr, `fwf: warning: ${name}: ${warning}\n`);
  const lossy = ['ascii', 'overflow'].find((flag) => flags.has(flag));
  if (lossy && !settingsFor(loaded).grammar.leaves.some(({ field }) => holdsProse(field)))
    fail(`--${lossy} reaches only text marked prose, and ${name} has none; mark its names, or set ${lossy} in it`);
  return Object.keys(options).length > 0 ? { ...found, layout: layout(loaded, options) } : found;
};

export const layoutFor = async (command: Command, terminal: Terminal): Promise<AnyLayout> =>
  (await foundFor(command, terminal)).layout;
