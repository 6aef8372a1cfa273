// The grammar of each Stata command but those that read a file.
import P from 'parsimmon';
import { type Code, codeTest, type NameList, numberText, only } from './codes.js';
import { conditionGrammar, not } from './condition.js';
import {
  anyOf,
  CLOSE,
  CONDITIONAL,
  division,
  type Effect,
  FINISH,
  type Grammar,
  starting,
  UNAPPLIED,
  UNFILTERED,
} from './program.js';
import { renaming } from './renames.js';
import { inParentheses, mark, optional, word } from './source.js';
import { name } from './stata-dictionary.js';

const condition = conditionGrammar(name, {
  equal: /==/,
  unequal: /[!~]=/,
  not: /[!~]/,
  and: /&/,
  or: /\|/,
  among: /inlist\b/,
});

const test = word(/if\b/).then(condition);
const keeping: Grammar = test.map((keep) => [{ is: 'filter', keep }]);

const varlist = P.alt<NameList>(
  word(/_all\b/).result({ names: 'all' }),
  P.seq(name, optional(mark('-').then(name)))
    .atLeast(1)
    .map((names) => ({ names })),
);

const labelDefine: Grammar = P.seqMap(
  word(/la\w*\s+de\w*/).then(name),
  P.seq(
    numberText.or(word(/\.[a-z]\b/)),
    word(/`"[^]*?"'/)
      .map((text) => text.slice(2, -2))
      .or(word(/"[^"]*"|[^\s",]+/).map((text) => text.replaceAll('"', ''))),
  ).many(),
  optional(mark(',').then(P.all)),
  (set, labels, options = '') => [{ is: 'labelSet', name: set, labels, adds: /\b(a|ad|add|modify)\b/.test(options) }],
);

/** The last name is that of the labels. */
const labelValues: Grammar = word(/la\w*\s+val\w*/)
  .then(P.seq(name, optional(mark('-').then(name))).atLeast(2))
  .skip(optional(word(/,\s*nofix/)))
  .map((names) => [{ is: 'labelWith', of: { names: names.slice(0, -1) }, labels: names.at(-1)![0] }]);

const bound = P.alt(word(/min\b/).result(-Infinity), word(/max\b/).result(Infinity), numberText.map(Number));
const codes = P.alt<Code>(
  P.seqMap(bound.skip(mark('/')), bound, (low, high) => ({ low, high })),
  numberText,
)
  .skip(optional(mark(',')))
  .atLeast(1);

const MISSING = /=\s*(\.[a-z]?(?![\w.])|"")/;
const rule = codes.skip(word(MISSING));
const madeMissing = (of: NameList, lists: readonly (readonly Code[])[]): Effect[] => [
  { is: 'missingCodes', of, codes: lists.flat(), recodes: true },
];

/** The commands that do nothing but make codes missing. */
const makingMissing: Grammar = anyOf(
  P.seqMap(word(/recode\b/).then(varlist), inParentheses(rule).or(rule).atLeast(1), madeMissing),
  P.seqMap(
    word(/mvdecode\b/)
      .then(varlist)
      .skip(word(/,\s*mv/)),
    inParentheses(rule.or(codes).sepBy1(mark('\\'))),
    madeMissing,
  ),
  P.seq(
    word(/replace\b/)
      .then(name)
      .skip(word(MISSING)),
    word(/if\b/).then(codeTest(name, { equal: /==/, or: /\|/, call: /inlist\b/ })),
  ).chain(([target, [tested, list]]) =>
    target === tested ? P.succeed(madeMissing(only(target), [list])) : P.fail('one variable'),
  ),
);

const RENAME = /ren(a(me?)?)?\b/;
const renamed = inParentheses(name.atLeast(1)).or(name.times(1));
const rename: Grammar = word(RENAME).then(P.seq(renamed, renamed).times(1)).map(renaming);

/** These set up the session, or label, format or report on the data. */
const HARMLESS =
  /(set(?!\s+obs)|la(b(el?)?)?|form(at?)?|notes?|char|compress|erase|version|log|cd|pwd|more|loc(al?)?|gl(o(b(al?)?)?)?|temp(file|name|var)|di(s(p(l(ay?)?)?)?)?|d(es(c(r(i(be?)?)?)?)?)?|su(m(m(arize)?)?)?|ta(b(ulate|[12])?)?|l(i(st?)?)?|codebook|count|assert|(svy|xt|ts)set)\b/;

export const command: Grammar = word(/(qui\w*|cap\w*|noi\w*)\b\s*:?/)
  .many()
  .then(
    anyOf(
      P.seqMap(word(/la\w*\s+var\w*/).then(name), P.regexp(/`?"([^]*)"'?\s*/, 1), (one, label): Effect[] => [
        { is: 'label', name: one, label },
      ]),
      labelDefine,
      labelValues,
      starting(HARMLESS),
      // IPUMS numbers the lines, to put the kinds of record back in their order.
      starting(/(gen\w*|sort|drop|replace)\s+_line_num/),
      makingMissing,
      rename,
      starting(RENAME, UNAPPLIED, { is: 'rename' }),
      word(/keep\b/).then(keeping),
      word(/drop\b/)
        .then(test)
        .map((drop) => [{ is: 'filter', keep: not(drop) }]),
      word(/replace\b/).then(division(name, (one, other) => one === other)),
      starting(/(keep|drop)\s+i[fn]\b|sample\b/, UNFILTERED),
      mark('{').result([{ is: 'open', conditional: false }]),
      mark('}').or(word(/end/)).result([CLOSE]),
      starting(/\}[^]*\{\s*$/, CLOSE, UNAPPLIED, CONDITIONAL),
      starting(/[^]*\{\s*$|program\s+(?!drop\b)/, UNAPPLIED, CONDITIONAL),
      starting(/(save(old)?|clear|exit|preserve|restore|drop\s+_all)\b/, FINISH),
      starting(/(use|merge|append|collapse|reshape|import|insheet|infile|infix)\b/, UNAPPLIED, FINISH),
    ),
  );

/** What may follow the name of the file in an infix command. */
export const qualifiers: Grammar = anyOf(
  optional(keeping)
    .skip(optional(word(/,\s*(clear)?/)))
    .map((effects = []) => effects),
  starting(/i[fn]\b/, UNFILTERED),
);
