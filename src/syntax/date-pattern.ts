// Read with regular expressions, so that a bundle with a date field needs no Parsimmon.
import { refuse } from '../issue/definition.js';
import { quote } from '../issue/show.js';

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

/** The parts that a piece of a format stands for, or undefined if it is none. */
const tokenParts = (piece: string): DatePart[] | undefined => {
  const token = TOKENS.find((known) => known === piece);
  return token ? [{ token }] : /[ -@[-`{-~TZ]/.test(piece) ? [{ literal: piece }] : undefined;
};

const tokenPieces = (format: string): string[] => format.match(new RegExp(`${TOKENS.join('|')}|.`, 'gs')) ?? [];

const strftimeParts = (piece: string): DatePart[] | undefined => {
  if (!piece.startsWith('%')) return /[ -~]/.test(piece) ? [{ literal: piece }] : undefined;
  const meaning = STRFTIME[piece.slice(1)];
  return meaning === undefined ? undefined : tokenPieces(meaning).flatMap((part) => tokenParts(part) ?? []);
};

export const parseDatePattern = (where: string, format: string): DatePart[] => {
  const [pieces, partsOf, known] = format.includes('%')
    ? [format.match(/%?./gs) ?? [], strftimeParts, Object.keys(STRFTIME).map((letter) => `%${letter}`)]
    : [tokenPieces(format), tokenParts, TOKENS];
  return pieces.flatMap(
    (piece, i) =>
      partsOf(piece) ??
      refuse(where, `cannot read ${quote(pieces.slice(i).join(''))} in the format; use ${known.join(' ')}`),
  );
};
