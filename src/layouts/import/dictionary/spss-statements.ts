// The grammar of each SPSS command but those that read a file.
import P from 'parsimmon';
import { type Code, type NameList, numberText } from './codes.js';
import { conditionGrammar } from './condition.js';
import {
  anyOf,
  CLOSE,
  CONDITIONAL,
  division,
  type Effect,
  encodedIn,
  file,
  FINISH,
  type Grammar,
  isSameInAnyCase,
  starting,
  UNAPPLIED,
  UNFILTERED,
} from './program.js';
import { renaming } from './renames.js';
import { UNLISTED } from './run.js';
import { foundIn, inParentheses, mark, optional, quotedText, word } from './source.js';
import { name, names } from './spss-data-list.js';

const condition = conditionGrammar(name, {
  equal: /=|eq\b/i,
  unequal: /[~¬]=|<>|ne\b/i,
  not: /not\b|[~¬]/i,
  and: /and\b|&/i,
  or: /or\b|\|/i,
  among: /any\b/i,
});

const label = P.seqMap(name, P.sepBy1(quotedText, mark('+')).tie(), (one, text): Effect => ({
  is: 'label',
  name: one,
  label: text,
}));

const selection = P.alt<NameList>(
  word(/all\b(?!\.)/i).result({ names: 'all' }),
  names.map((all) => ({ names: all })),
);

export const comma = optional(mark(','));

/** The slash before the next variables may be left out, since each label starts with a number or a quote. */
const valueLabels: Grammar = P.seq(word(/(add\s+)?val\w*\s+lab\w*/i), P.all).map(([words, body]) =>
  foundIn(
    P.seqMap(
      selection,
      P.seq(
        numberText.or(quotedText).skip(comma),
        P.sepBy1(quotedText, P.regexp(/\+\s*(?=["'])/))
          .tie()
          .skip(comma),
      ).many(),
      (of, labels): Effect => ({ is: 'labelWith', of, labels, adds: /^add/i.test(words) }),
    ),
    body,
  ),
);

const bound = P.alt(
  word(/lo(west)?\b/i).result(-Infinity),
  word(/hi(ghest)?\b/i).result(Infinity),
  numberText.map(Number),
);

const codes = P.alt<Code>(
  P.seqMap(bound.skip(word(/thru\b/i)), bound, (low, high) => ({ low, high })),
  numberText,
  quotedText,
)
  .skip(comma)
  .many();

const slash = optional(mark('/'));

const missingValues: Grammar = word(/mis\w*\s+val\w*/i)
  .then(slash)
  .then(
    P.seqMap(selection, inParentheses(codes).skip(slash), (of, list): Effect => ({
      is: 'missingCodes',
      of,
      codes: list,
    })).many(),
  );

/** A RECODE that does nothing but make codes missing. */
const recode: Grammar = word(/rec(ode)?\b/i).then(
  P.seqMap(
    selection,
    inParentheses(codes.skip(word(/=\s*sysmis/i)))
      .atLeast(1)
      .skip(slash),
    (of, lists): Effect => ({ is: 'missingCodes', of, codes: lists.flat(), recodes: true }),
  ).atLeast(1),
);

const RENAME = /ren\w*\s+var\w*/i;
const plainNames = P.notFollowedBy(word(/to\b/i))
  .then(name)
  .skip(optional(mark(',')))
  .atLeast(1);
const renamed = P.seq(plainNames.skip(mark('=')), plainNames);
const rename: Grammar = word(RENAME).then(inParentheses(renamed).or(renamed).atLeast(1)).map(renaming);

/** Of all that SET sets, only these bear on how data is read. */
const setting = P.alt<Effect>(
  word(/bla\w*\s*=?\s*[-\d.]+/i).map((part) => ({ is: 'unapplied', part, so: 'a blank number is null' })),
  word(/dec\w*\s*=?\s*comma/i).map((part) => ({ is: 'unapplied', part, so: 'a number with a comma is an error' })),
  word(/locale\s*=?\s*\S+/i).map((part) => ({ is: 'unapplied', part })),
);

/** These title, format or report on the data. */
const HARMLESS =
  /(exe(c(ute)?)?|(sub)?title|(print\s+|write\s+)?formats?|var\w*\s+(level|width|alignment|role|attribute)|file\s+(label|handle)|(add\s+)?documents?|dataset\s+name|cache|cd|display|show|echo|preserve|restore|finish|list|fre(q\w*)?|desc\w*|cro(ss\w*)?|means|codebook|examine|summarize)\b/i;

export const command: Grammar = anyOf(
  word(/var\w*\s+lab\w*/i)
    .then(P.all)
    .map((body) => foundIn(label, body)),
  word(/set\b/i)
    .then(P.all)
    .map((body) => foundIn(setting, body)),
  valueLabels,
  missingValues,
  recode,
  rename,
  starting(RENAME, UNAPPLIED, { is: 'rename' }),
  starting(HARMLESS),
  word(/sel\w*\s+if\b/i)
    .then(condition)
    .map((keep) => [{ is: 'filter', keep, missingFails: true }]),
  word(/comp(ute)?\b/i).then(division(name, isSameInAnyCase)),
  starting(/(sel\w*\s+if|n\s+of\s+cases|sample|filter\s+by)\b/i, UNFILTERED),
  starting(/mis\w*\s+val/i, UNLISTED),
  starting(/(do\s+(if|repeat)|loop)\b/i, UNAPPLIED, CONDITIONAL),
  starting(/end\s+(if|repeat|loop)\b/i, CLOSE),
  starting(/(x?save|export)\b(?![^]*\/\s*(keep|drop|rename)\b)|new\s+file\b/i, FINISH),
  starting(
    /(x?save|export|temp(orary)?|get|import|(match|add)\s+files|aggregate|dataset\s+activate|define)\b/i,
    UNAPPLIED,
    FINISH,
  ),
);

const handleOption = P.seq(word(/\w+/).skip(mark('=')), quotedText.or(word(/\w+/)));

/** The options of FILE HANDLE. In image mode a file has records of LRECL bytes, and no line ends. */
export const handleEffects = (text: string): readonly Effect[] => {
  const options = new Map(foundIn(handleOption, text).map(([key, value]) => [key.toLowerCase(), value]));
  const recordLength = Number(options.get('lrecl'));
  return [...options].flatMap(([key, value]): Effect | readonly Effect[] => {
    const part = `${key}=${value}`;
    if (/^(name=|lrecl=|ends=|mode=char|recform=v)/i.test(part)) return [];
    if (key === 'encoding') return encodedIn(value);
    return /^mode=image$/i.test(part) && recordLength > 0 ? file({ recordLength }) : { is: 'unapplied', part };
  });
};
