// The tables of a Stata file. Each dictionary or infix command is one, with the commands that follow it.
import { right } from 'fp-ts/lib/Either.js';
import { quote } from '../../../model/issues/show.js';
import { importing, reject } from '../document.js';
import { contentsOf, MOST_KINDS } from './contents.js';
import { areApart, type Effect, type RecordKind, type Statement, statementOf, UNAPPLIED } from './program.js';
import type { Source } from './source.js';
import { type Command, commandsOf, fileIn, isReader, type Reader, unrolled } from './stata-commands.js';
import { specification } from './stata-dictionary.js';
import { type Expand, expanderOf } from './stata-macros.js';
import { command, qualifiers } from './stata-statements.js';
import type { Choices, Table } from './variable.js';

const stemOf = (file: string): string => file.replace(/^`?"|"'?$/g, '').replace(/\.dta$/, '');
const FILE = '(`?"[^"]*"\'?|[^\\s,]+)';
const SAVES = new RegExp(`^(?:qui\\w*:?\\s+)?save(?:old)?\\s+${FILE}`);
const LOADS = new RegExp(`^(?:qui\\w*:?\\s+)?(?:use|append\\s+using|(merge)\\s.*?\\busing)\\s+${FILE}`);

/** The statement of a command that reads, with all that follow it up to the next such command. */
type Part = readonly Statement[];

/**
 * A program may read one file several times, and keep another kind of record each time. This joins such parts into one
 * table of several kinds. Commands after the last part apply to whichever saved kind `use` or `append` has loaded.
 */
const ofSeveralKinds = (parts: readonly Part[]): readonly [readonly Statement[], readonly RecordKind[]] | undefined => {
  const filters = parts.map((part) =>
    part.find(({ effects }) => effects.some(({ is }) => is === 'filter' || is === 'finish' || is === 'open')),
  );
  const kinds = filters.flatMap((one) =>
    one?.effects[0]?.is === 'filter' ? { origin: one.origin, test: one.effects[0].keep } : [],
  );
  if (kinds.length < parts.length || !areApart(kinds)) return undefined;
  const saved = parts.map((part) => stemOf(part.flatMap(({ text }) => SAVES.exec(text)?.[1] ?? [])[0] ?? ''));
  const statements = parts.flatMap((part, index) => {
    const isLast = index === parts.length - 1;
    const end = isLast ? part.findIndex(({ text }) => LOADS.test(text)) : -1;
    return part.flatMap((one, at): Statement | readonly Statement[] => {
      if (one === filters[index]) return [];
      const isShared = one.effects.every(({ is }) => is === 'label' || is === 'labelSet' || is === 'labelWith');
      if (end < 0 || at < end) return isShared ? one : { ...one, kinds: [kinds[index]!] };
      const [, merges, file = '?'] = LOADS.exec(one.text) ?? [];
      const loaded = kinds[saved.indexOf(stemOf(file))];
      return loaded ? { ...one, kinds: [loaded], effects: [{ is: 'resume' }, ...(merges ? [UNAPPLIED] : [])] } : one;
    });
  });
  return [statements, kinds];
};

const USES_DICTIONARY = /^(?:(?:qui\w*|cap\w*|noi\w*):?\s+)*(?:infile|infix)\s+using\b/;

const dictionaryIn = (source: Source, name: string): (Reader & { readonly source: Source }) | undefined => {
  const other = source.include?.(/\.\w+$/.test(name) ? name : `${name}.dct`);
  const reader = other && commandsOf(other.text).find(isReader);
  return reader && { ...reader, source: other };
};

const withoutFolder = (path: string): string => path.replace(/^.*[/\\]/, '');

/**
 * Replaces a command that names a dictionary in another file by that dictionary. Archives often leave the name for the
 * user to fill in, and ship a dictionary that is named as the program is.
 */
const withDictionary = (source: Source, one: Command, expand: Expand): Command => {
  if (isReader(one) || !USES_DICTIONARY.test(one.text)) return one;
  const name = fileIn(expand(one.text)) ?? '';
  const named = dictionaryIn(source, name) ?? dictionaryIn(source, withoutFolder(name));
  const twin = withoutFolder(source.file ?? '').replace(/(\.\w+)?$/, '.dct');
  const reader = named ?? (source.file ? dictionaryIn(source, twin) : undefined);
  if (!reader) return one;
  const [all = '', tail = ''] = /^[^]*?using\s+(?:`?"[^"]*"'?|[^\s,]+)\s*([^]*)$/.exec(one.text) ?? [];
  const rest = { text: tail.replace(/using\s*\([^)]*\)/, '').trim(), offset: one.offset + all.length - tail.length };
  const substitute: Effect = { is: 'unapplied', part: `using ${name}`, so: `${twin} is read in place of that file` };
  return { ...reader, offset: one.offset, tail: rest, substitute: named ? undefined : substitute };
};

/** Expands the macros in an infix command's variables. An issue with one of them is placed on the command's line. */
const withMacros = (source: Source, one: Command, expand: Expand): Command => {
  const text = isReader(one) && one.tail ? expand(one.body.text) : undefined;
  if (!isReader(one) || text === undefined || text === one.body.text) return one;
  return { ...one, body: { text, offset: 0 }, source: { ...source, originAt: () => source.originAt(one.offset) } };
};

export const stataTables = (source: Source): readonly Table[] => {
  const written = unrolled(commandsOf(source.text));
  const expand = expanderOf(written.flatMap((one) => (isReader(one) ? [] : one.text)));
  const commands = written.map((one) => withDictionary(source, withMacros(source, one, expand), expand));
  const unfound = commands.find((one) => !isReader(one) && USES_DICTIONARY.test(one.text));
  if (unfound && !isReader(unfound) && !commands.some(isReader)) {
    const [origin, name] = [source.originAt(unfound.offset), quote(fileIn(expand(unfound.text)) ?? '')];
    const reason = `the dictionary ${name} is not found; put it beside the program, or import it instead`;
    return [{ names: [], origin, contents: () => reject(origin, reason) }];
  }
  const starts = commands.flatMap((one, index) => (isReader(one) ? index : []));
  const readers = commands.filter(isReader);
  const between = (from: number, to: number | undefined): readonly Statement[] =>
    commands.slice(from, to).flatMap((one) => (isReader(one) ? [] : statementOf(source, command, one)));
  // A block that is open around the command that reads does not make the later commands conditional.
  const opening = (): readonly Statement[] =>
    between(0, starts[0]).map((one) => ({ ...one, effects: one.effects.filter(({ is }) => is !== 'open') }));
  const partOf = (
    { offset, body, isInfix, file, tail, substitute, source: own = source }: Reader,
    index: number,
  ): Part => {
    const after = between(starts[index]! + 1, starts[index + 1]);
    // A dictionary that names no file may have its data below it.
    const isData =
      !tail &&
      !file &&
      after.every(({ effects }) => effects[0] === UNAPPLIED) &&
      !/^[a-z]+ /.test(after[0]?.text ?? '');
    return [
      {
        origin: source.originAt(offset),
        text: body.text,
        effects: [...specification(own, body, isInfix), ...(substitute ? [substitute] : [])],
      },
      ...(tail ? [statementOf(source, qualifiers, tail)] : []),
      ...(isData ? [] : after),
    ];
  };
  const tables = readers.map((reader, index) => ({
    names: reader.file ? [reader.file] : [],
    origin: source.originAt(reader.offset),
    contents: (choices: Choices) => contentsOf([...opening(), ...partOf(reader, index)], choices),
  }));
  const readOneFile =
    readers.length > 1 &&
    readers.length <= MOST_KINDS &&
    readers.every(({ file }) => file && file === readers[0]!.file);
  const joined = readOneFile ? importing(() => right(ofSeveralKinds(readers.map(partOf)))) : undefined;
  if (joined?._tag !== 'Right' || !joined.right) return tables;
  const [statements, kinds] = joined.right;
  return [
    ...tables,
    { ...tables[0]!, isWhole: true, contents: (choices) => contentsOf([...opening(), ...statements], choices, kinds) },
  ];
};
