// DATA LIST and GET DATA in SPSS syntax.
import P from 'parsimmon';
import { reject } from '../document.js';
import { type Format, labelled, move, type Move, placed, repeated, SEVERAL_KINDS, type Step } from './placement.js';
import {
  blanked,
  blankUnlessQuoted,
  count,
  type Excerpt,
  foundIn,
  groups,
  inParentheses,
  itemsIn,
  mark,
  optional,
  quotedText,
  range,
  type Source,
  word,
} from './source.js';
import {
  keptAsText,
  MOST_VARIABLES,
  numberWith,
  type Reading,
  type Table,
  TEXT,
  type Variable,
  zoned,
} from './variable.js';

const DATES = /^([aejs]?date|datetime|[dm]?time|ymdhms|qyr|moyr|wkyr|wkday|month)$/i;

const readingOf = (format: string, places: number): Reading | undefined => {
  if (/^a$/i.test(format)) return TEXT;
  if (/^[fne]?$/i.test(format)) return numberWith(places);
  if (/^z$/i.test(format)) return zoned(places);
  if (/^(comma|dot|dollar|pct)$/i.test(format)) return keptAsText(format, places);
  return DATES.test(format) ? keptAsText(format) : undefined;
};

const known = <A>(value: A | undefined): P.Parser<A> => (value ? P.succeed(value) : P.fail('a format'));

const name = word(/[\p{L}@#$](?:[\p{L}\d_.@#$]{0,254}[\p{L}\d_@#$])?/u);
const comma = optional(mark(','));
const names = P.seq(name, optional(word(/to\b/i).then(name)))
  .skip(comma)
  .atLeast(1);

const format: P.Parser<Format> = groups(/([a-z]{1,9})(\d{1,7})(?:\.(\d{1,2}))?/i).chain(
  ([letters = '', width, places = 0]) =>
    known(readingOf(letters, Number(places))).map((reading) => ({ is: 'format', width: Number(width), reading })),
);

type Formats = readonly (Move | Format)[];

const formatList = (depth: number): P.Parser<Formats> => {
  const single = P.alt<Move | Format>(
    word(/x\b/i).result(move('skip')(1)),
    P.regexp(/t/i).then(count).map(move('column')),
    mark('/').result(move('skipRows')(1)),
    format,
  ).map((one): Formats => [one]);
  const item = P.seq(optional(count), depth > 0 ? single.or(formatList(depth - 1)) : single);
  return inParentheses(
    item
      .chain(([times = 1, items]) => known(repeated(times, items)))
      .skip(comma)
      .atLeast(1),
  ).chain((lists) =>
    known(lists.reduce((sum, { length }) => sum + length, 0) <= MOST_VARIABLES ? lists.flat() : undefined),
  );
};

/** After a range: `(A)`, `(2)`, `(F,2)` or `(F8.2)`. */
const rangeFormat = inParentheses(
  P.alt(
    format.map(({ reading }) => reading),
    P.seq(word(/[a-z]*/i).skip(comma), optional(count)).chain(([letters, places = 0]) =>
      known(readingOf(letters, places)),
    ),
  ),
);

const record = mark('/')
  .then(optional(count))
  .map((row) => (row === undefined ? move('skipRows')(1) : move('row')(row)));

const listStep = P.alt<Step>(
  record,
  P.seqMap(
    names,
    range,
    rangeFormat.or(P.notFollowedBy(P.string('(')).result(numberWith())),
    (all, columns, reading) => ({
      is: 'range',
      names: all,
      range: columns,
      reading,
    }),
  ),
  P.seqMap(names, formatList(3), (all, formats) => ({ is: 'list', names: all, formats })),
).skip(comma);

/** GET DATA counts from 0, and implies no decimals. */
const getStep = P.alt<Step>(
  record,
  P.seqMap(name, range, format, (one, { start, end }, { reading }) => ({
    is: 'range',
    names: [[one, undefined]],
    range: { start: start + 1, end: end + 1 },
    reading: { ...reading, implied: 0 },
  })),
);

/** With what must follow, so that prose about the command is not taken for it. */
const COMMAND =
  /^[ \t]*(?:data\s+list(?=\s*\/|\s+(?:fixed|free|list|(?:no)?table)\b|\s+(?:file|records|skip|encoding)\s*[=\d('"])|get\s+data(?=\s*\/))/gim;
const END = /\.[ \t]*$|^[ \t]*(?:(?:var\w*|val\w*)\s+lab|missing\s+val|begin\s+data|execute\s*\.?$)/im;
const LABELS = /^[ \t]*var(?:iables?)?\s+lab\w*/gim;

const commandFrom = (text: string, at: number): Excerpt => {
  const rest = text.slice(at);
  return { text: rest.slice(0, END.exec(rest)?.index), offset: at };
};

/** A comment command runs to a full stop or an empty line. */
const withoutCommentCommands = (text: string): string => {
  let inComment = false;
  return text
    .split('\n')
    .map((line) => {
      const isComment = inComment || /^\s*(\*|comment\b)/i.test(line);
      inComment = isComment && !/(^|\.)$/.test(line.trim());
      return isComment ? blanked(line) : line;
    })
    .join('\n');
};

const tableAt = (source: Source, text: string, { 0: keyword, index }: RegExpExecArray): Table => {
  const origin = source.originAt(index);
  const command = commandFrom(text, index + keyword.length);
  const unquoted = command.text.replace(/"[^"\n]*"|'[^'\n]*'/g, blanked);
  const isGet = /get/i.test(keyword);
  const opening = (isGet ? /\/\s*variables\s*=?(?:\s*\/\s*1\b)?/i : /\/(?!\s*\d)|(?=\/)/).exec(unquoted);
  const head = unquoted.slice(0, opening?.index);
  const setting = (key: string): number | undefined =>
    Number(new RegExp(`\\b(?:${key})[\\s=(]*(\\d{1,9})`, 'i').exec(head)?.[1]) || undefined;
  const variables = (): readonly Variable[] => {
    if (isGet ? !/arrangement[\s=]*fixed/i.test(head) : /(?<![=\w])\s(free|list)\b/i.test(` ${head}`))
      reject(origin, 'this command reads delimited data, which has no fixed columns');
    if (/^[ \t]*(file\s+type|record\s+type|input\s+program)\b/im.test(text.slice(0, index)))
      reject(origin, SEVERAL_KINDS);
    if (!opening) return reject(origin, 'the command has no "/" before its variables');
    const from = opening.index + opening[0].length;
    const body = { text: command.text.slice(from), offset: command.offset + from };
    const steps = itemsIn(
      source,
      body,
      isGet ? getStep : listStep,
      'a variable with its columns, or with a format of text or digits',
    );
    const labels = [...text.matchAll(LABELS)].flatMap((found) =>
      foundIn(
        P.seq(name, P.sepBy1(quotedText, mark('+')).tie()),
        commandFrom(text, found.index + found[0].length).text,
      ),
    );
    return labelled(placed(steps), labels);
  };
  const handle = /\bfile\s*=\s*["']?([^\s"']+)/i.exec(command.text)?.[1];
  return {
    names: handle ? [handle] : [],
    origin,
    variables,
    rows: setting('records|fixcase'),
    skipLines: isGet ? (setting('firstcase') ?? 1) - 1 : setting('skip'),
  };
};

export const spssTables = (source: Source): readonly Table[] => {
  const text = source.text.replace(/"[^"\n]*"|'[^'\n]*'|\/\*.*?(?:\*\/|$)/gm, blankUnlessQuoted);
  const tablesIn = (commands: string): readonly Table[] =>
    [...commands.matchAll(COMMAND)].map((found) => tableAt(source, commands, found));
  const tables = tablesIn(withoutCommentCommands(text));
  // In batch syntax a comment needs no full stop, and ends with the next command.
  return tables.length > 0 ? tables : tablesIn(text.replace(/^\*.*/gm, blanked));
};
