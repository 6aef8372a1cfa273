// Stata's dictionaries and its infix command.
import P from 'parsimmon';
import { labelled, move, placed, type Step } from './placement.js';
import {
  blanked,
  blankUnlessQuoted,
  count,
  groups,
  inParentheses,
  itemsIn,
  mark,
  optional,
  range,
  type Source,
  withoutUnclosedComments,
  word,
} from './source.js';
import { numberWith, type Reading, type Table, TEXT, type Variable, WHOLE } from './variable.js';

const name = word(/[\p{L}_][\p{L}\d_]{0,255}/u);
const type = optional(word(/(byte|int|long|float|double|str[\dL]*)(?=\s)/));
const valueLabel = optional(mark(':').then(name));

const readingOf = (storage = '', implied = 0): Reading => {
  if (storage.startsWith('str')) return TEXT;
  return implied === 0 && /^(byte|int|long)$/.test(storage) ? WHOLE : numberWith(implied);
};

const directive = (pattern: RegExp): P.Parser<number> => word(pattern).then(inParentheses(count));
const stay = move('skip')(0);

/** A label may hold quotes of its own, and one that is not closed ends with its line. */
const label = P.alt(word(/"[^"\n]*"(?=[ \t]+_)/), word(/`?".*"'?/), word(/".*/)).map((text) =>
  text.replace(/^`?"|"'?$/g, ''),
);

const dictionaryStep = P.alt<Step>(
  directive(/_col(umn)?/).map(move('column')),
  directive(/_(lines|lrecl|first(line(offile)?)?)/).result(stay),
  directive(/_line/).map(move('row')),
  directive(/_skip/)
    .or(word(/_skip\b/).result(1))
    .map(move('skip')),
  directive(/_newline/)
    .or(word(/_newline\b/).result(1))
    .map(move('skipRows')),
  P.seqMap(
    type,
    name.skip(valueLabel),
    groups(/%(\d{1,7})(?:\.(\d{1,2}))?([fgesS])/),
    optional(label),
    (storage, one, [width, places = 0, letter], text) => ({
      is: 'list',
      names: [[one, undefined]],
      formats: [
        { is: 'format', width: Number(width), reading: /s/i.test(letter!) ? TEXT : readingOf(storage, Number(places)) },
      ],
      label: text,
    }),
  ),
);

const row = count.skip(mark(':')).map(move('row'));

const infixSteps = P.alt<readonly Step[]>(
  count.then(word(/(lines|first(line(offile)?)?)\b/)).result([]),
  row.map((one) => [one]),
  mark('/').result([move('skipRows')(1)]),
  P.seqMap(type, P.seq(name, optional(mark('-').then(name))), optional(row), range, (storage, names, line, columns) => [
    line ?? stay,
    { is: 'range', names: [names], range: columns, reading: readingOf(storage) },
  ]),
);

const withoutComments = (text: string): string =>
  withoutUnclosedComments(text).replace(/"[^"\n]*"|\/\*[^]*?\*\/|(?<!\S)\/\/.*|^[ \t]*\*.*/gm, blankUnlessQuoted);

const OPENING =
  /^[ \t]*(?:(?:(infix|infile)\s+)?dictionary\b[^{\n]*\s*\{|(?:(?:qui\w*|cap\w*|noi\w*):?[ \t]+){0,3}infix\s(?!\s*using\b))/gm;

/** A rescaling is code, which is not run. It is named so that the user can do it. */
const withRescalings = (variables: readonly Variable[], text: string): readonly Variable[] => {
  const found = text.matchAll(/^[ \t]*replace\s+(\w+)\s*=\s*\1\s*\/\s*(\d+)/gm);
  const divisors = new Map(Array.from(found, ([, one, divisor]) => [one, divisor]));
  return variables.map((variable) => {
    const divisor = divisors.get(variable.name);
    const note = `the program then divides it by ${divisor}, which this layout does not`;
    return divisor ? { ...variable, reading: { ...variable.reading, note } } : variable;
  });
};

const tableAt = (source: Source, text: string, { 0: opening, 1: command, index }: RegExpExecArray): Table => {
  const isDictionary = opening.endsWith('{');
  const rest = text.slice(index + opening.length);
  const unquoted = rest.replace(/".*"/g, blanked);
  const end = (isDictionary ? /\}/ : /\busing\b|;/).exec(unquoted)?.index;
  const body = { text: rest.slice(0, end), offset: index + opening.length };
  const setting = (key: string): number | undefined => {
    const [, inside, before] =
      new RegExp(`_${key}\\(\\s*(\\d{1,9})|\\b(\\d{1,9})\\s+${key}\\b`).exec(unquoted.slice(0, end)) ?? [];
    return Number(inside ?? before) || undefined;
  };
  const variables = (): readonly Variable[] => {
    const steps =
      isDictionary && command !== 'infix'
        ? itemsIn(source, body, dictionaryStep, 'a variable with a format that has a width, such as %5f')
        : itemsIn(source, body, infixSteps, 'a variable with its columns').flatMap(([some, origin]) =>
            some.map((step) => [step, origin] as const),
          );
    const labels = text.matchAll(/^[ \t]*la\w*\s+var\w*\s+(\w+)\s+`?"(.*)"/gm);
    return withRescalings(
      labelled(
        placed(steps),
        Array.from(labels, ([, one, said]) => [one!, said!]),
      ),
      text,
    );
  };
  const file = /^using\s+[`"]*([^\s"{,]+)/.exec(
    isDictionary ? opening.slice(opening.indexOf('using')) : rest.slice(end),
  )?.[1];
  return {
    names: file ? [file] : [],
    origin: source.originAt(index),
    variables,
    rows: setting('lines'),
    skipLines: (setting('first(?:line(?:offile)?)?') ?? 1) - 1,
  };
};

export const stataTables = (source: Source): readonly Table[] => {
  const text = withoutComments(source.text);
  return [...text.matchAll(OPENING)].map((found) => tableAt(source, text, found));
};
