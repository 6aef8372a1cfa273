// The INPUT statements of a SAS program.
import P from 'parsimmon';
import { parse } from '../../syntax/parse.js';
import { type Origin, reject } from '../document.js';
import { type Format, labelled, move, type Move, placed, repeated, SEVERAL_KINDS, type Step } from './placement.js';
import {
  blanked,
  count,
  type Excerpt,
  foundIn,
  groups,
  inParentheses,
  itemsIn,
  mark,
  namesFrom,
  offset,
  optional,
  quotedText,
  range,
  type Source,
  withoutUnclosedComments,
  word,
} from './source.js';
import { keptAsText, numberWith, type Reading, type Table, TEXT, type Variable, zoned } from './variable.js';

const DATES = /^(yymmdd|mmddyy|ddmmyy|yymm|monyy|date|time|julian|anydt|[be]8601|hhmmss|yyq)/i;

const readingOf = (isText: boolean, informat: string, places: number): Reading | undefined => {
  if (isText) return /^(char|f|ascii|upcase)?$/i.test(informat) ? TEXT : keptAsText(`$${informat}`);
  if (/^(f|d|e|z|best)?$/i.test(informat)) return numberWith(places);
  if (/^zd$/i.test(informat)) return zoned(places);
  if (/^(comma|dollar)$/i.test(informat)) return keptAsText(informat, places);
  return DATES.test(informat) ? keptAsText(informat) : undefined;
};

const name = P.alt(
  word(/"[^"\n]+"n|'[^'\n]+'n/i).map((text) => text.slice(1, -2)),
  word(/[\p{L}_][\p{L}\d_]{0,255}(?![\p{L}\d_.])/u),
);
const dollar = optional(mark('$')).map(Boolean);
const quiet = optional(word(/\?\??/));

const informat: P.Parser<Format> = P.seq(dollar, groups(/([a-z_](?:\w{0,30}[a-z_])?)?(\d{1,7})\.(\d{1,2})?/i)).chain(
  ([isText, [letters = '', width, places = 0]]) => {
    const reading = readingOf(isText, letters, Number(places));
    return reading ? P.succeed({ is: 'format', width: Number(width), reading }) : P.fail('an informat');
  },
);

const amount = count.or(inParentheses(count));
const pointer: P.Parser<Move> = P.alt(
  mark('@').then(amount).map(move('column')),
  mark('+')
    .then(amount.or(inParentheses(mark('-').then(count)).map((by) => -by)))
    .map(move('skip')),
  mark('#').then(amount).map(move('row')),
  mark('/').result(move('skipRows')(1)),
);

const formats = P.alt<readonly (Move | Format)[]>(
  pointer.map((one) => [one]),
  P.seqMap(count.skip(mark('*')), informat, (times, one) => repeated(times, [one]) ?? []),
  informat.map((one) => [one]),
).skip(optional(mark(',')));

const run = P.seq(name, optional(mark('-').then(name)));

const step: P.Parser<Step> = P.alt<Step>(
  pointer,
  P.seqMap(inParentheses(run.atLeast(1)), inParentheses(formats.atLeast(1)), (names, lists) => ({
    is: 'list',
    names,
    formats: lists.flat(),
    cycles: true,
  })),
  P.seqMap(run.skip(quiet), informat, (one, format) => ({ is: 'list', names: [one], formats: [format], cycles: true })),
  P.seqMap(
    name.skip(quiet),
    dollar.skip(quiet),
    range,
    optional(optional(mark('.')).then(count)),
    (one, isText, columns, places) => ({
      is: 'range',
      names: [[one, undefined]],
      range: columns,
      reading: isText ? TEXT : numberWith(places),
    }),
  ),
);

/** A comment statement knows no quotes, so an apostrophe in it opens nothing. */
const statement = P.seq(
  P.alt(P.whitespace, P.regexp(/\/\*[^]*?\*\//), P.regexp(/(%?\*|comment\s)[^;]*;?/i))
    .many()
    .then(offset),
  P.alt(P.regexp(/\/\*[^]*?\*\//).map(blanked), P.regexp(/"[^"\n]*"|'[^'\n]*'|[^;"'/]+|[^;]/))
    .many()
    .tie(),
).map(([at, text]): Excerpt => ({ text, offset: at }));

const statementsOf = ({ text }: Source): readonly Excerpt[] => {
  const parsed = parse(P.sepBy(statement, P.string(';')), withoutUnclosedComments(text));
  return parsed.ok ? parsed.value : [];
};

/** At the start of any line, since a title above it may lack its semicolon. */
const INPUT = /^[ \t]*input(?=[\s@(#])(?!\s*=)/im;
const CONDITIONAL = /^(if|else|when|otherwise)\b[^]*\binput(?=[\s@])(?!\s*\()/i;
const EXPECTED = 'a variable with its columns, or with an informat of text or digits that has a width';

const stepsOf = (source: Source, statements: readonly Excerpt[]): readonly (readonly [Step, Origin])[] => {
  let depth = 0;
  return statements.flatMap(({ text, offset: at }) => {
    if (/^(do|select)\b|\b(then|else)\s+do\b/i.test(text)) depth++;
    if (/^end\s*$/i.test(text)) depth--;
    const input = INPUT.exec(text);
    if (CONDITIONAL.test(text) || (input && depth > 0)) reject(source.originAt(at), SEVERAL_KINDS);
    if (!input) return [];
    const from = input.index + input[0].length;
    const body = text.slice(from).trimEnd();
    if (body.endsWith('@@'))
      reject(source.originAt(at), 'with @@ a line holds several cases, which a layout cannot say');
    const steps = itemsIn(source, { text: body.replace(/@$/, ''), offset: at + from }, step, EXPECTED);
    return body.endsWith('@') ? steps : [...steps, [move('skipRows')(1), source.originAt(at)] as const];
  });
};

const label = P.seq(name.skip(mark('=')), quotedText);
const attribute = P.seq(
  name.skip(word(/(length|format|informat)\s*=\s*\S+/i).many()),
  word(/label\s*=/i).then(quotedText),
);
const characters = P.seq(run.atMost(200).skip(word(/(length\s*=\s*)?/i)), dollar).map(([names, isText]) =>
  isText ? names : [],
);

const attributes = P.seqMap(
  P.notFollowedBy(word(/\w+\s*=/))
    .then(run)
    .times(1, 200),
  P.seq(word(/[a-z]+(?=\s*=)/i).skip(mark('=')), quotedText.result('').or(word(/(\$\s*)?[\w.]+/))).many(),
  (names, pairs) =>
    pairs.some(([key, value]) => /^(length|informat)$/i.test(key) && value.startsWith('$')) ? names : [],
);

const tableOf = (source: Source, statements: readonly Excerpt[], all: readonly Excerpt[]): readonly Table[] => {
  const first = statements.find(({ text }) => INPUT.test(text) || CONDITIONAL.test(text));
  if (!first) return [];
  const bodies = (keyword: RegExp, among = statements): readonly string[] =>
    among.flatMap(({ text }) => (keyword.test(text) ? text.replace(keyword, '') : []));
  const origin = source.originAt(first.offset);
  const firstCase = /\bfirstobs\s*=\s*(\d{1,9})/i.exec(bodies(/^infile\b/i).join(' '))?.[1];
  const variables = (): readonly Variable[] => {
    const declared = [
      ...bodies(/^(length|informat|format)\s+/i).flatMap((body) => foundIn(P.lookahead(name).then(characters), body)),
      ...bodies(/^attrib\s+/i).flatMap((body) => foundIn(attributes, body)),
    ].flat();
    const texts = new Set(declared.flatMap((ends) => namesFrom(origin, ...ends)).map((one) => one.toLowerCase()));
    return labelled(placed(stepsOf(source, statements)), [
      ...bodies(/^label\s+/i, [...all, ...statements]).flatMap((body) => foundIn(label, body)),
      ...bodies(/^attrib\s+/i).flatMap((body) => foundIn(attribute, body)),
    ]).map((variable) => (texts.has(variable.name.toLowerCase()) ? { ...variable, reading: TEXT } : variable));
  };
  const names = bodies(/^data\s+/i).flatMap((body) => /^[\w.]+/.exec(body) ?? []);
  return [{ names, origin, variables, skipLines: firstCase ? Number(firstCase) - 1 : undefined }];
};

export const sasTables = (source: Source): readonly Table[] => {
  const statements = statementsOf(source);
  const starts = statements.flatMap(({ text }, index) =>
    index === 0 || /^(data|proc)\b(?!\s*=)/i.test(text) ? index : [],
  );
  return starts.flatMap((start, index) => {
    const own = statements.slice(start, starts[index + 1]);
    return /^proc\b/i.test(own[0]!.text) ? [] : tableOf(source, own, statements);
  });
};
