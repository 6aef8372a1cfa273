// The grammar of a field and of a condition in a control file of SQL*Loader, and what a field's clauses mean.
import P from 'parsimmon';
import { parse } from '../../../model/syntax/parse.js';
import type { Origin } from '../document.js';
import type { Step } from './placement.js';
import { division, type Effect, isSameInAnyCase } from './program.js';
import { count, foundIn, inParentheses, mark, matched, optional, word } from './source.js';
import { keptAsText, numberWith, type Range, TEXT, type VariableType, WHOLE, zoned } from './variable.js';

export const keyword = (words: string): P.Parser<string> => word(new RegExp(`(?:${words})\\b(?![$#])`, 'i'));
const string = word(/"[^"]*"|'[^']*'/).map((text) => text.slice(1, -1));
export const name = string.or(word(/[\p{L}_][\p{L}\d_$#]{0,255}/u));
const columns = P.seqMap(count, optional(word(/[:-]/).then(count)), (start, end) => ({ start, end }));

export interface Test {
  readonly subject: string | { readonly start: number; readonly end: number | undefined };
  readonly isEqual: boolean;
  readonly text: string;
}

const comparison: P.Parser<Test> = P.seqMap(
  P.alt<Test['subject']>(inParentheses(columns), inParentheses(name), name),
  word(/=|!=|<>|¬=/),
  keyword('blanks').result('').or(string),
  (subject, operator, text) => ({ subject, isEqual: operator === '=', text }),
);
const tests = comparison.or(inParentheses(comparison)).sepBy1(keyword('and'));
export const condition = tests.or(inParentheses(tests));

/** A field as it is written. With no `start`, it begins `gap` columns after the one before. */
export interface Field {
  readonly name: string;
  readonly place: { readonly start?: number; readonly end?: number | undefined; readonly gap?: number };
  readonly reading: VariableType;
  readonly width?: number | undefined;
  /** The length of a date's mask, which counts if nothing else gives the field's. */
  readonly maskWidth?: number | undefined;
  readonly clauses: readonly (string | { readonly nullIf: readonly Test[] } | { readonly sql: string })[];
}

const size = optional(inParentheses(P.seq(count, optional(mark(',').then(count)))));

const type = P.alt<Pick<Field, 'reading' | 'width' | 'maskWidth'>>(
  P.seqMap(keyword('integer|decimal|float|zoned').skip(keyword('external')), size, (is, given) => ({
    reading: /^i/i.test(is) ? WHOLE : /^z/i.test(is) ? zoned(given?.[1] ?? 0) : numberWith(given?.[1]),
    width: given?.[0],
  })),
  keyword('zoned')
    .then(size)
    .map((given) => ({ reading: zoned(given?.[1] ?? 0), width: given?.[0] })),
  P.seqMap(keyword('date|timestamp'), size, optional(string), (is, given, mask) => ({
    reading: keptAsText(mask ? `${is} ${mask}` : is),
    width: given?.[0],
    maskWidth: mask?.length,
  })),
  optional(keyword('char(acter)?'))
    .then(size)
    .map((given) => ({ reading: TEXT, width: given?.[0] })),
);

const position = keyword('position').then(
  inParentheses(
    P.alt<Field['place']>(
      columns,
      mark('*')
        .then(optional(mark('+').then(count)))
        .map((gap) => ({ gap })),
    ),
  ),
);

const clause = P.alt<Field['clauses'][number]>(
  keyword('nullif')
    .then(condition)
    .map((nullIf) => ({ nullIf })),
  matched(keyword('defaultif').then(condition)),
  keyword('preserve\\s+blanks'),
  word(/"(?:[^"\\]|\\[^])*"/).map((text) => ({ sql: text.slice(1, -1) })),
);

/** A column that takes its value from elsewhere than the file. It gives its text, for a warning. */
const computed = matched(
  name.then(
    P.alt<unknown>(
      keyword('constant|expression').then(string.or(word(/[^\s,)]+/))),
      keyword('sequence').then(optional(word(/\([^()]*\)/))),
      keyword('sysdate|recnum'),
    ),
  ),
);

const field: P.Parser<Field> = P.seqMap(
  name.skip(optional(keyword('(bound)?filler'))),
  optional(position),
  type,
  clause.many(),
  (one, place = {}, typed, clauses) => ({ name: one, place, ...typed, clauses }),
);

export const entry = P.alt<Field | string>(computed, field).skip(mark(',').or(P.lookahead(/\)/).or(P.eof).result('')));

export const EXPECTED = 'a field with fixed columns and a type of text or digits, such as CHAR or INTEGER EXTERNAL';

const sqlName = mark(':').then(name);
const expression = P.optWhitespace.then(sqlName.or(word(/to_number/i).then(inParentheses(sqlName))));

/** What an SQL expression does to its own field. Taking off blanks changes nothing that a layout would not. */
const sqlEffects = (own: string, sql: string): readonly Effect[] => {
  const divides = parse(division(expression, isSameInAnyCase), `:${own} = ${sql}`);
  if (divides.ok) return divides.value;
  const bare = /^(?:\s*(?:[lr]?trim|to_number)\s*\()*\s*:([\w$#]+)[\s)]*$/i.exec(sql)?.[1];
  return bare && isSameInAnyCase(bare, own) ? [] : [{ is: 'unapplied', part: sql }];
};

const sqlOf = ({ clauses }: Field): string =>
  clauses.flatMap((one) => (typeof one === 'object' && 'sql' in one ? one.sql : [])).join();

/** A field with no place, whose SQL string does not use it, takes up a column but gets its value from elsewhere. */
const isComputed = (one: Field): boolean =>
  one.place.start === undefined &&
  one.width === undefined &&
  sqlOf(one) !== '' &&
  !foundIn(sqlName, sqlOf(one).replaceAll("'", ' ')).some((used) => isSameInAnyCase(used, one.name));

const readingOf = (one: Field): VariableType => {
  const [{ name: own, reading }, sql] = [one, sqlOf(one)];
  const isNumber = /^\s*to_number\s*\([^,]*$/i.test(sql) || sqlEffects(own, sql)[0]?.is === 'divide';
  if (reading !== TEXT) return reading;
  return isNumber ? numberWith() : /\bl?trim\s*\(\s*:/i.test(sql) ? { kind: 'text', options: { trim: 'both' } } : TEXT;
};

/** The text that NULLIF makes null, if it tests only the field itself. */
const nullOf = ([test, ...others]: readonly Test[], own: string, { start, end }: Range): string | undefined => {
  const { subject, isEqual, text } = test!;
  const isOwn =
    typeof subject === 'string' ? isSameInAnyCase(subject, own) : subject.start === start && subject.end === end;
  return isOwn && isEqual && others.length === 0 ? text.trim() : undefined;
};

/** Reads the field from the columns at `place`, and applies its clauses or marks them as unapplied. */
export const effectsOf = (one: Field, place: Range, origin: Origin): readonly Effect[] => {
  if (isComputed(one)) return [{ is: 'unapplied', part: `${one.name} ${sqlOf(one)}` }];
  const nulls = one.clauses.map((each) =>
    typeof each === 'object' && 'nullIf' in each ? nullOf(each.nullIf, one.name, place) : undefined,
  );
  const reading = { ...readingOf(one), nulls: nulls.filter((each) => each !== undefined) };
  const step: Step = { is: 'range', names: [[one.name, undefined]], range: place, reading };
  const effects = one.clauses.flatMap((each, index): readonly Effect[] => {
    if (typeof each === 'string') return [{ is: 'unapplied', part: each }];
    if ('sql' in each) return sqlEffects(one.name, each.sql);
    return nulls[index] === undefined ? [{ is: 'unapplied', part: `the NULLIF of ${one.name}` }] : [];
  });
  const { end } = one.place;
  if (end !== undefined && end !== place.end)
    effects.push({
      is: 'unapplied',
      part: `POSITION(${place.start}:${end})`,
      so: `${one.name} has the length of its type`,
    });
  return [{ is: 'read', steps: [[step, origin]] }, ...effects];
};
