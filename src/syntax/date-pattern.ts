import P from 'parsimmon';
import { refuse } from '../issue/definition.js';
import { quote } from '../issue/show.js';
import { parse } from './parse.js';

/** Each token is as wide as the text it stands for. */
export type DateToken = 'YYYY' | 'YY' | 'MMM' | 'MM' | 'DDD' | 'DD' | 'HH' | 'mm' | 'ss';
export type DatePart = { readonly token: DateToken } | { readonly literal: string };

const TOKENS: readonly DateToken[] = ['YYYY', 'YY', 'MMM', 'MM', 'DDD', 'DD', 'HH', 'mm', 'ss'];
const STRFTIME: Readonly<Record<string, string>> = {
  Y: 'YYYY',
  y: 'YY',
  m: 'MM',
  b: 'MMM',
  d: 'DD',
  j: 'DDD',
  H: 'HH',
  M: 'mm',
  S: 'ss',
  F: 'YYYY-MM-DD',
  D: 'MM/DD/YY',
  T: 'HH:mm:ss',
  R: 'HH:mm',
  '%': '%',
};

const literal = (text: string): DatePart => ({ literal: text });

const tokens: P.Parser<DatePart[]> = P.alt<DatePart>(
  ...TOKENS.map((token) => P.string(token).result({ token })),
  P.regexp(/[ -@[-`{-~TZ]/).map(literal),
).many();

const strftime: P.Parser<DatePart[]> = P.alt<DatePart[]>(
  P.string('%')
    .then(P.oneOf(Object.keys(STRFTIME).join('')))
    .map((letter) => parseDatePattern('strftime', STRFTIME[letter] ?? '', tokens)),
  P.regexp(/[ -$&-~]/).map((text) => [literal(text)]),
)
  .many()
  .map((parts) => parts.flat());

export const parseDatePattern = (
  where: string,
  format: string,
  grammar = format.includes('%') ? strftime : tokens,
): DatePart[] => {
  const parsed = parse(grammar, format);
  if (parsed.ok) return parsed.value;
  const known = grammar === tokens ? TOKENS : Object.keys(STRFTIME).map((letter) => `%${letter}`);
  const from = grammar === strftime && format[parsed.offset - 1] === '%' ? parsed.offset - 1 : parsed.offset;
  return refuse(where, `cannot read ${quote(format.slice(from))} in the format; use ${known.join(' ')}`);
};
