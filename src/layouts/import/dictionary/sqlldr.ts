// The control files of Oracle's SQL*Loader. Each INTO TABLE is a table, and those that WHEN tells apart are kinds of
// record in one file.
import { right } from 'fp-ts/lib/Either.js';
import P from 'parsimmon';
import { quote } from '../../../model/issues/show.js';
import { parse } from '../../../model/syntax/parse.js';
import { importing, type Origin, reject } from '../document.js';
import { allOf, type Condition, not } from './condition.js';
import { contentsOf, MOST_KINDS } from './contents.js';
import { areApart, type Effect, encodedIn, file, type Statement, UNAPPLIED, UNFILTERED } from './program.js';
import {
  blankUnlessQuoted,
  count,
  type Excerpt,
  foundIn,
  itemsIn,
  mark,
  notUnderstood,
  offset,
  type Source,
  word,
} from './source.js';
import { condition, effectsOf, entry, EXPECTED, keyword, name, type Test } from './sqlldr-fields.js';
import { type Choices, columnsOf, type Contents, type Range, type Table } from './variable.js';

/** One INTO TABLE clause. */
interface Target {
  readonly name: string;
  readonly origin: Origin;
  readonly statements: readonly Statement[];
  readonly when: Condition | undefined;
  /** The column after its last field, where the next INTO TABLE goes on reading. */
  readonly next: number;
}

const DELIMITED = 'this table reads delimited data, which has no fixed columns';

const targetOf = (source: Source, { text, offset: at }: Excerpt, first: number): Target => {
  const origin = source.originAt(at);
  const heading = P.seq(
    keyword('into\\s+table').then(name.sepBy1(mark('.'))),
    P.alt<readonly Test[] | string>(
      keyword('when').then(condition),
      word(/(sub)?partition\s*\([^()]*\)|(options|sorted\s+indexes)\s*\([^()]*\)/i),
      P.notFollowedBy(keyword('when')).then(word(/\w+|"[^"]*"|'[^']*'|[^(]/)),
    ).many(),
    mark('(').then(offset),
  ).skip(P.all);
  const parsed = parse(heading, text);
  if (!parsed.ok)
    return notUnderstood(
      source.originAt(at + parsed.offset),
      text.slice(parsed.offset).split('\n', 1)[0]!,
      'WHEN with tests for equality, or the fields in parentheses',
    );
  const [names, options, from] = parsed.value;
  const body = { text: text.slice(from, Math.max(from, text.lastIndexOf(')'))), offset: at + from };
  const isDelimited = options.some((one) => typeof one === 'string' && /^(terminated|csv)$/i.test(one));
  const ranges = body.text.match(/position\s*\(\s*\d+\s*[:-]/gi)?.length ?? 0;
  if ((isDelimited && ranges < 2) || /\b(terminated|enclosed)\s+by\b/i.test(body.text)) reject(origin, DELIMITED);
  const places = new Map<string, Range>();
  let next = first;
  const statements = itemsIn(source, body, entry, EXPECTED).map(([one, own]): Statement => {
    if (typeof one === 'string') return { origin: own, text: one, effects: [UNAPPLIED] };
    const { start = next + (one.place.gap ?? 0), end } = one.place;
    if (isDelimited && end === undefined) reject(own, DELIMITED);
    // The length of the type wins over the end of the position.
    const place = { start, end: one.width ? start + one.width - 1 : (end ?? start + (one.maskWidth ?? 1) - 1) };
    places.set(one.name.toLowerCase(), place);
    next = place.end + 1;
    return { origin: own, text: one.name, effects: effectsOf(one, place, own) };
  });
  const conditionOf = ({ subject, isEqual, text: value }: Test): Condition => {
    const place =
      typeof subject === 'string'
        ? (places.get(subject.toLowerCase()) ??
          reject(origin, `WHEN names ${quote(subject)}, which is no field of the table`))
        : { start: subject.start, end: subject.end ?? subject.start + Math.max(1, value.length) - 1 };
    const test: Condition = { is: 'among', name: `${columnsOf(place)}`, values: [value], columns: place };
    return isEqual ? test : not(test);
  };
  const when = options.flatMap((one) => (typeof one === 'string' ? [] : one.map(conditionOf)));
  return { name: names.at(-1)!, origin, statements, when: when.length > 0 ? allOf(when) : undefined, next };
};

const CHARACTER_SETS: Readonly<Record<string, string>> = {
  utf8: 'utf-8',
  al32utf8: 'utf-8',
  we8iso8859p1: 'latin1',
  we8mswin1252: 'windows-1252',
  we8ebcdic37: 'cp037',
  we8ebcdic500: 'cp500',
};

/** What stands before the first INTO TABLE. */
const setting = P.alt<readonly Effect[]>(
  word(/skip\s*=?/i)
    .then(count)
    .map((skipLines) => [file({ skipLines })]),
  word(/load\s*=\s*\d+/i).map((part) => [{ ...UNFILTERED, is: 'unapplied', part }]),
  keyword('characterset')
    .then(name)
    .map((set) => {
      const encoding = Object.hasOwn(CHARACTER_SETS, set.toLowerCase()) ? CHARACTER_SETS[set.toLowerCase()] : undefined;
      return /^us7ascii$/i.test(set) ? [] : [encoding ? file({ encoding }) : encodedIn(set)];
    }),
  word(/"(fix|var|str)\s[^"]*"|preserve\s+blanks|length\s+(semantics\s+)?char\w*/i).map((part) => [
    { is: 'unapplied', part },
  ]),
);

export const sqlldrTables = (source: Source): readonly Table[] => {
  const text = source.text
    .replace(/"[^"\n]*"|'[^'\n]*'|--.*/g, blankUnlessQuoted)
    .replace(/^[ \t]*begindata\b[^]*/im, '');
  const starts = Array.from(text.matchAll(/\binto\s+table\s+([\w$#".]+)/gi));
  const head = text.slice(0, starts[0]?.index);
  const load = head.search(/^[ \t]*(options\s*\(|(unrecoverable\s+)?load\b)/im);
  if (load < 0 || starts.length > MOST_KINDS) return [];
  const opening = (): Statement => {
    const joins = /\b(continueif|concatenate)\b/i.exec(head);
    if (joins)
      reject(
        source.originAt(joins.index),
        `with ${joins[0]} a field may run over several lines, which a layout cannot say`,
      );
    return { origin: source.originAt(load), text: head, effects: foundIn(setting, head).flat() };
  };
  const targetsUpTo = (last: number): readonly Target[] =>
    starts.slice(0, last + 1).reduce<Target[]>((targets, { index }, at) => {
      const excerpt = { text: text.slice(index, starts[at + 1]?.index), offset: index };
      return [...targets, targetOf(source, excerpt, targets.at(-1)?.next ?? 1)];
    }, []);
  const tables = starts.map(({ 1: table = '', index }, at) => ({
    names: [table.replace(/^.*\.|"/g, '')],
    origin: source.originAt(index),
    contents: (choices: Choices): Contents => {
      const [settings, { origin, statements, when }] = [opening(), targetsUpTo(at).at(-1)!];
      const filter: Statement[] = when ? [{ origin, text: 'WHEN', effects: [{ is: 'filter', keep: when }] }] : [];
      return contentsOf([settings, ...statements, ...filter], choices);
    },
  }));
  const all = starts.length > 1 ? importing(() => right(targetsUpTo(starts.length))) : undefined;
  const targets = all?._tag === 'Right' ? all.right : [];
  const hasOwnNames = new Set(targets.map((target) => target.name)).size === targets.length;
  const kinds = targets.flatMap(({ name: table, origin, when }) =>
    when ? { name: hasOwnNames ? table : undefined, origin, test: when } : [],
  );
  if (kinds.length === 0 || kinds.length < targets.length || !areApart(kinds)) return tables;
  const statements = targets.flatMap((target, at) => target.statements.map((one) => ({ ...one, kinds: [kinds[at]!] })));
  return [
    ...tables,
    {
      ...tables[0]!,
      names: [],
      isWhole: true,
      contents: (choices) => contentsOf([opening(), ...statements], choices, kinds),
    },
  ];
};
