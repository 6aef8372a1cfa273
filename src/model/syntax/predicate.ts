import P from 'parsimmon';
import { refuse } from '../issues/definition.js';
import { listOf, quote } from '../issues/show.js';
import { parse } from './parse.js';

/** What a comparison looks at: columns such as `1-6`, or a name. */
export type Subject = { readonly columns: string } | { readonly name: string };

/** A value as it was written. A bare one is a number, `true`, `false` or `null`. */
export interface Literal {
  readonly text: string;
  readonly quoted: boolean;
}

export type Ordering = '<' | '<=' | '>' | '>=';

/** `==` is `in` with one value, and `!=` its negation. */
export type Comparison =
  | { readonly tag: 'in'; readonly subject: Subject; readonly values: readonly Literal[] }
  | { readonly tag: 'matches'; readonly subject: Subject; readonly pattern: string }
  | { readonly tag: 'order'; readonly subject: Subject; readonly ordering: Ordering; readonly value: Literal };

export type Predicate =
  | Comparison
  | { readonly tag: 'not'; readonly operand: Predicate }
  | { readonly tag: 'and' | 'or'; readonly operands: readonly Predicate[] };

const MAX_NESTING = 64;
const MAX_LENGTH = 65_536;

const blanks = P.regexp(/\s*/);
const token = (pattern: RegExp, description: string): P.Parser<string> =>
  P.regexp(pattern).desc(description).skip(blanks);
const mark = (text: string): P.Parser<string> => P.string(text).desc(`"${text}"`).skip(blanks);

/** Classes of Unicode take milliseconds to compile, even in a literal that never runs, so these wait until they are used. */
const unicodeToken = (pattern: string, description: string): P.Parser<string> =>
  P.lazy(() => token(new RegExp(pattern, 'iu'), description));
const NAME_ENDS = String.raw`(?![\p{L}\p{N}_$.-])`;
const keyword = (word: string): P.Parser<string> => unicodeToken(word + NAME_ENDS, `"${word}"`);

/** Any other backslash stays, so that `"\d"` is a pattern for a digit. */
const unquote = (text: string): string =>
  text.slice(1, -1).replace(/\\([\\"'`t])/g, (_, escaped: string) => (escaped === 't' ? '\t' : escaped));

const string = token(/"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/, 'text in quotes').map(unquote);

const literal: P.Parser<Literal> = P.alt<Literal>(
  string.map((text) => ({ text, quoted: true })),
  token(/(?:[+-]?(?:\d+(?:\.\d+)?|\.\d+)|true|false|null)(?![\w.-])/, 'a number').map((text) => ({
    text,
    quoted: false,
  })),
);

const subject: P.Parser<Subject> = P.alt<Subject>(
  unicodeToken(String.raw`\d+(?:\s*-\s*\d+)?(?![\p{L}\d_])`, 'columns').map((columns) => ({ columns })),
  unicodeToken(String.raw`(?!(?:not|and|or)${NAME_ENDS})[\p{L}_$][\p{L}\p{M}\p{N}_$.-]*`, 'a name').map((name) => ({
    name,
  })),
  token(/`(?:[^`\\]|\\[^])*`/, 'a name').map((name) => ({ name: unquote(name) })),
);

const not = (operand: Predicate): Predicate => ({ tag: 'not', operand });

type Test = (subject: Subject) => Predicate;

const among =
  (values: readonly Literal[]): Test =>
  (subject) => ({ tag: 'in', subject, values });
const negated =
  (test: Test): Test =>
  (subject) =>
    not(test(subject));

const worded: P.Parser<Test> = P.alt<Test>(
  keyword('in')
    .then(literal.sepBy1(mark(',')).wrap(mark('('), mark(')')))
    .map(among),
  keyword('matches')
    .then(string)
    .map((pattern): Test => (subject) => ({ tag: 'matches', subject, pattern })),
);

const test: P.Parser<Test> = P.alt<Test>(
  mark('==')
    .then(literal)
    .map((value) => among([value])),
  mark('!=')
    .then(literal)
    .map((value) => negated(among([value]))),
  P.seqMap(token(/[<>]=?/, '"<", ">"'), literal, (ordering, value): Test => (subject) => ({
    tag: 'order',
    subject,
    ordering: ordering as Ordering,
    value,
  })),
  worded,
  keyword('not').then(worded).map(negated),
);

const comparison: P.Parser<Predicate> = P.seqMap(subject, test, (left, apply) => apply(left));

const joined = (tag: 'and' | 'or', operand: P.Parser<Predicate>): P.Parser<Predicate> =>
  operand.sepBy1(keyword(tag)).map((operands) => (operands.length === 1 ? operands[0] : { tag, operands }));

/** Each level of nesting has its own parsers, made when first reached, so the depth is known without any state. */
const operandAt = (depth: number): P.Parser<Predicate> =>
  P.lazy(() => {
    if (depth > MAX_NESTING) return refuse(`it is nested more than ${MAX_NESTING} deep`);
    const inner = operandAt(depth + 1);
    return P.alt(keyword('not').then(inner).map(not), expressionOf(inner).wrap(mark('('), mark(')')), comparison);
  });

const expressionOf = (operand: P.Parser<Predicate>): P.Parser<Predicate> => joined('or', joined('and', operand));

const predicate = blanks.then(expressionOf(operandAt(0)));

/** Reads the language of traps, `skip` and `where`, or throws a `DefinitionError`. */
export const parsePredicate = (text: string): Predicate => {
  if (text.length > MAX_LENGTH) refuse(`it is longer than ${MAX_LENGTH} characters`);
  const parsed = parse(predicate, text);
  if (parsed.ok) return parsed.value;
  const expected = listOf(parsed.expected.map((what) => (what === 'EOF' ? 'the end' : what)));
  const rest = text.slice(parsed.offset);
  return refuse(`expected ${expected} ${rest ? `at ${quote(rest)}` : 'at the end'}`);
};
