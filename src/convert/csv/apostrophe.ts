// As in a spreadsheet, a leading apostrophe marks a cell as text. It is added, and taken off, only before text that
// needs it, so `'Tis` is written and read as it is.

/** How a spreadsheet saves a long run of digits that it took for a number. */
export const ROUNDED_DIGITS = /^\d(?:[.,]\d+)?E\+\d\d$/;

/** A formula by which people keep leading zeros in a spreadsheet. */
export const KEPT_DIGITS = /^="(\d+)"$/;

/** The cell is empty, and that is no oversight: the row or group is there, or the text is empty rather than null. */
export const EMPTY = "'";

/** Keeps a row from being skipped as empty where `EMPTY` would bring a null group to life. */
export const NULL = "'null";

const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

const needsApostrophe = (text: string, formulas: boolean): boolean =>
  (formulas && FORMULA.test(text)) || /^'+(?:null)?$/.test(text) || ROUNDED_DIGITS.test(text.replace(/^'+/, ''));

export const escapeText = (text: string, formulas: boolean): string =>
  needsApostrophe(text, formulas) ? `'${text}` : text;

export const unescapeText = (cell: string, formulas: boolean): string =>
  cell === EMPTY || (cell.startsWith("'") && needsApostrophe(cell.slice(1), formulas)) ? cell.slice(1) : cell;
