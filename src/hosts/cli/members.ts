// Replaces each zip archive on the command line with the members that are read from it.
import { open, stat } from 'node:fs/promises';
import { listOf, quote } from '../../model/issues/show.js';
import { codeOf, readAt } from '../node/bytes.js';
import { chunksOf } from '../node/chunks.js';
import { type Command, Given } from './arguments.js';
import { EXIT, fail, Failure, reasonOf } from './failure.js';
import { isOutput } from './overwrite.js';
import type { Terminal } from './terminal.js';
import { flagsOf, type Verb, type VerbName, VERBS } from './verbs.js';

const isRegular = (path: string): Promise<boolean> =>
  stat(path).then(
    (stats) => stats.isFile(),
    () => false,
  );

/** By its first bytes. Workbooks are zips too, but are no archives of data files. */
const isArchive = async (path: string): Promise<boolean> => {
  if (/\.(xls[xmb]|ods|docx|odt)$/i.test(path) || !(await isRegular(path))) return false;
  const handle = await open(path, 'r').catch(() => undefined);
  const head = await (handle && readAt(handle, 0, 4).finally(() => handle.close()));
  return ['PK\x03\x04', 'PK\x05\x06'].includes(head?.toString('latin1') ?? '');
};

/** The archive and the name in it, for a path such as `data.zip/a.dat`. */
export const memberAt = async (path: string): Promise<readonly [string, string] | undefined> => {
  if (await stat(path).catch(() => undefined)) return undefined;
  for (let at = path.indexOf('/', 1); at > 0; at = path.indexOf('/', at + 1))
    if (await isArchive(path.slice(0, at))) return [path.slice(0, at), path.slice(at + 1)];
  return undefined;
};

/** As `chunksOf`, for a path that may lead into an archive. */
export async function* chunksAt(path: string, lent = false): AsyncGenerator<Uint8Array, void> {
  const member = await memberAt(path);
  yield* member ? chunksOf((await import('../node/zip.js')).memberChunks(...member)) : chunksOf(path, lent);
}

/** Whether the path can be read more than once. */
export const isRereadable = async (path: string): Promise<boolean> =>
  !!(await memberAt(path)) || (await stat(path)).isFile();

/** `*` and `?` are wildcards. A glob with no slash is matched in every folder. */
const matcherFor = (glob: string): ((name: string) => boolean) => {
  const source = glob.replace(/\*+|[?\\^$.+()[\]{}|]/g, (mark) =>
    mark[0] === '*' ? '.*' : mark === '?' ? '.' : `\\${mark}`,
  );
  const pattern = new RegExp(`^${source}$`, 'su');
  return (name) => name === glob || pattern.test(glob.includes('/') ? name : name.slice(name.lastIndexOf('/') + 1));
};

const membersIn = async (archive: string, globs: readonly string[], verb: Verb): Promise<string[]> => {
  const { membersOf } = await import('../node/zip.js');
  const members = await membersOf(archive).catch((error: unknown) => {
    // Only the system's errors have a code.
    const isDamaged = !codeOf(error);
    const status = isDamaged && verb.takesAnyContent ? EXIT.badData : EXIT.failure;
    throw new Failure(`cannot read ${archive}: ${reasonOf(error)}`, '', status);
  });
  const names = [...members.keys()];
  const choices = listOf(names.map(quote));
  if (names.length === 0) fail(`${archive} has no files in it`);
  if (globs.length === 0 && names.length > 1)
    fail(`${archive} has several members; add --member with a glob, or with ${choices}`);
  const matchers = globs.map(matcherFor);
  const unmatched = globs.find((_, i) => !names.some(matchers[i]!));
  if (unmatched !== undefined)
    fail(`no member of ${archive} matches ${quote(unmatched)}; it has ${listOf(names.map(quote), 'and')}`);
  return names
    .filter((name) => globs.length === 0 || matchers.some((matches) => matches(name)))
    .map((name) => `${archive}/${name}`);
};

/** The same command, with the paths of members in place of those of archives. */
export const withMembers = async (verb: VerbName, command: Command, terminal: Terminal): Promise<Command> => {
  const { flags, layout, files } = command;
  const { takesSeveral }: Verb = VERBS[verb];
  let hasArchive = false;
  const expanded = async (path: string): Promise<string[]> => {
    if (flags.text('from') === 'xlsx' || !(await isArchive(path))) return [path];
    hasArchive = true;
    for (const flag of ['output', 'issues'])
      if (isOutput(path, command, terminal, flag)) fail(`the output would replace ${path}; give it another name`);
    const members = await membersIn(path, flags.all('member'), VERBS[verb]);
    if (members.length > 1 && !takesSeveral)
      fail(`${verb} reads one file, but --member picks ${listOf(members.map(quote), 'and')}`);
    return members;
  };
  const paths: string[] = [];
  // A name that is mistyped, or meant for the output, is better found before the other files are read.
  for (const path of files.length > 1 ? files.toReversed().filter((name) => name !== '-') : []) {
    const advice = flagsOf(VERBS[verb]).output && path === files.at(-1) ? '; to write to a file, use -o' : '';
    await isRereadable(path).catch((error: unknown) => fail(`cannot read ${path}: ${reasonOf(error)}${advice}`));
  }
  for (const path of files) paths.push(...(await expanded(path)));
  const data = flags.text('data');
  const result: Command = {
    ...command,
    layout: verb === 'guess' || verb === 'workbench' ? (await expanded(layout))[0]! : layout,
    file: command.file === undefined ? undefined : paths[0],
    files: paths,
    flags: data === undefined ? flags : new Given(new Map([...flags.values, ['data', await expanded(data)]])),
  };
  if (flags.has('member') && !hasArchive) fail('--member picks files in a zip, and no zip is named');
  return result;
};
