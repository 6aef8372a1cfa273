// The editing of COBOL: from a number's digits to print, and back.
import type { NumberPicture } from '../syntax/picture.js';

/** A sign and exactly the digits that a picture stores. */
export type Stored = readonly [negative: boolean, digits: string];

const INSERTED: Readonly<Record<string, string>> = { ',': ',', '/': '/', B: ' ', 0: '0' };

const markOf = (symbol: string, negative: boolean): string => {
  if (symbol === '+') return negative ? '-' : '+';
  return negative || !['-', 'CR', 'DB'].includes(symbol) ? symbol : ' '.repeat(symbol.length);
};

export const columnsOf = (symbol: string): number => (symbol === 'V' ? 0 : symbol.length);

const holdsDigit = ({ symbols, floating }: NumberPicture, index: number): boolean =>
  '9Z*'.includes(symbols[index]!) || (symbols[index] === floating && index > symbols.indexOf(floating!));

/** The column of each digit that the picture stores. */
export const digitColumns = (picture: NumberPicture): number[] => {
  let at = 0;
  return picture.symbols.flatMap((symbol, index) => {
    at += columnsOf(symbol);
    return holdsDigit(picture, index) ? [at - 1] : [];
  });
};

/** Leading zeros are kept if `suppress` is false. */
const editDigits = (picture: NumberPicture, [negative, digits]: Stored, suppress = true): string => {
  const { symbols, floating } = picture;
  const cells: string[] = [];
  let [next, significant, fill, lastFilled] = [0, !suppress, '', -1];
  for (const [index, symbol] of symbols.entries()) {
    const digit = holdsDigit(picture, index) ? digits.charAt(next++) : undefined;
    significant ||= '9.V'.includes(symbol) || (digit !== undefined && digit !== '0');
    const opens = symbol === floating && digit === undefined;
    if (opens || (!significant && digit !== undefined)) fill = symbol === '*' ? '*' : ' ';
    if (opens || (!significant && fill !== '' && (digit !== undefined || symbol in INSERTED)))
      lastFilled = cells.push(fill) - 1;
    else if (symbol !== 'V') cells.push(digit ?? INSERTED[symbol] ?? markOf(symbol, negative));
  }
  if (floating) cells[lastFilled] = markOf(floating, negative);
  return cells.join('');
};

/** A picture with no 9 shows zero as blanks, or as asterisks around its point. */
export const edit = (picture: NumberPicture, stored: Stored): string => {
  const { symbols } = picture;
  if (symbols.includes('9') || /[1-9]/.test(stored[1])) return editDigits(picture, stored);
  const fill = symbols.includes('*') ? '*' : ' ';
  return symbols.map((symbol) => (symbol === '.' && fill === '*' ? symbol : fill.repeat(columnsOf(symbol)))).join('');
};

/** Undefined unless editing gives this text, but for leading zeros that were kept and a plus under `-`. */
export const unedit = (picture: NumberPicture, text: string): Stored | undefined => {
  const digits = digitColumns(picture).reduce(
    (all, at) => all + (/[0-9]/.test(text.charAt(at)) ? text.charAt(at) : '0'),
    '',
  );
  const stored: Stored = [/-|CR|DB/.test(text), digits];
  const plain = picture.symbols.includes('-') ? text.replace('+', ' ') : text;
  const fits =
    plain === edit(picture, stored) ||
    plain === editDigits(picture, stored) ||
    plain === editDigits(picture, stored, false);
  return fits ? stored : undefined;
};
