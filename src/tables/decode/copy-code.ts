// Generated code that copies a field from its line to a text table, with no number or string between. Each piece checks
// the field, writes from the place `r`, and leaves `r` after what it wrote. On any unusual spelling it does `break copy`.
import type { FunctionSource } from '../../engine/generate/source.js';
import type { DateOffsets } from '../../model/fields/fast/date.js';
import { wordAt, wordBefore, wordOffsets } from '../../model/fields/fast/expressions.js';
import { memoize } from '../../model/issues/memoize.js';

const [BLANKS, ZEROS, HIGH_BITS] = ['0x20202020', '0x30303030', '~0x7f7f7f7f'];

/** Four columns, from `offset` in the field. A field of fewer has blanks in front, and a negative offset. */
interface Word {
  readonly name: string;
  readonly offset: number;
}

const addWords = (source: FunctionSource, at: string, width: number): Word[] =>
  (width < 4 ? [width - 4] : wordOffsets(width)).map((offset, i) => {
    source.add(`let a${i} = ${wordBefore(at, offset + 4)};`);
    return { name: `a${i}`, offset };
  });

/** Each of these sets the high bit of the bytes that it names. */
const notDigits = (word: string): string => `(t = ${word} ^ ${ZEROS}) | (t + 0x76767676)`;
const notBlanks = (word: string): string => `(t = ${word} ^ ${BLANKS}) | (t + 0x7f7f7f7f)`;
const notZeros = (word: string): string => `(${word} & 0x0f0f0f0f) + 0x7f7f7f7f`;

/** A number with a bit for each column, which is set where `mark` sets the high bit of the byte. */
const columnsWhere = (words: readonly Word[], mark: (word: string) => string): string =>
  words
    .map(({ name, offset }) => {
      // The multiplication gathers the four high bits at the top.
      const bits = `Math.imul((${mark(name)}) & ${HIGH_BITS}, 0x204081) >>> 28`;
      return offset < 0 ? `(${bits} >> ${-offset})` : `(${bits} << ${offset})`;
    })
    .join(' | ');

const lowestBit = (bits: string): string => `(31 - Math.clz32(${bits} & -${bits}))`;

export const areBlanks = (at: string, width: number): string =>
  (width < 4 ? [width - 4] : wordOffsets(width))
    .reverse()
    .map((offset) => `${wordBefore(at, offset + 4)} === ${BLANKS}`)
    .join(' && ');

/** Text up to so many columns is copied with no loop. */
const UNROLLED_TEXT = 32;

/** As `addTextCopy`, where `a` and `b` are words full of the specials. Gives the place after the copy, or -1. */
const copyWords = (
  out: DataView,
  place: number,
  words: DataView,
  from: number,
  to: number,
  isPadded: boolean,
  a: number,
  b: number,
): number => {
  let last = to - 4;
  if (isPadded) while (last > from && words.getInt32(last, true) === 0x20202020) last = Math.max(from, last - 4);
  let marks = 0;
  let word: number;
  for (let at = from; ; at += 4) {
    if (at > last) at = last;
    word = words.getInt32(at, true);
    out.setInt32(place + at - from, word, true);
    marks |= word | (word - 0x20202020) | ((word ^ a) - 0x01010101) | ((word ^ b) - 0x01010101);
    if (at === last) break;
  }
  return marks & 0x80808080 ? -1 : place + last + 4 - from - (isPadded ? Math.clz32(word ^ 0x20202020) >> 3 : 0);
};

/** Printable ASCII but for `specials`, less its trailing blanks if it `isPadded`. */
export const addTextCopy = (
  source: FunctionSource,
  at: string,
  width: number,
  isPadded: boolean,
  specials: readonly string[],
): void => {
  if (width > UNROLLED_TEXT) {
    const [a, b] = specials.map((special) => special.charCodeAt(0) * 0x01010101);
    return source.add(
      `if ((r = ${source.constant(copyWords)}(w, r, d, ${at}, ${at}+${width}, ${isPadded}, ${a}, ${b})) < 0) break copy;`,
    );
  }
  const words = addWords(source, at, width);
  const marks = words.flatMap(({ name }) => [
    `${name} | (${name} - ${BLANKS})`,
    ...specials.map((special) => `((${name} ^ ${special.charCodeAt(0) * 0x01010101}) - 0x01010101)`),
  ]);
  source.add(`if ((${marks.join(' | ')}) & ${HIGH_BITS}) break copy;`);
  addStores(source, words);
  source.add(`let n = ${isPadded ? 0 : width};`);
  if (!isPadded) return source.add('r += n;');
  // The last word that is not blank decides the length. A branch here would often be mispredicted.
  for (const { name, offset } of words)
    source.add(`t = Math.clz32(${name} ^ ${BLANKS}) >> 3; n ^= (n ^ (${offset + 4} - t)) & (t - 4) >> 31;`);
  source.add('r += n;');
};

const addStores = (source: FunctionSource, words: readonly Word[]): void => {
  for (const { name, offset } of words)
    source.add(`w.setInt32(r+${Math.max(0, offset)}, ${name}${offset < 0 ? ` >> ${-8 * offset}` : ''}, true);`);
};

/** Digits in every column. */
export const addDigitsCopy = (source: FunctionSource, at: string, width: number): void => {
  const words = addWords(source, at, width);
  addAllDigits(source, words);
  addStores(source, words);
  source.add(`r += ${width};`);
};

const addAllDigits = (source: FunctionSource, words: readonly Word[]): void => {
  const marked = 0x80808080 << (-8 * words[0]!.offset);
  source.add(`if ((${words.map(({ name }) => notDigits(name)).join(' | ')}) & ${marked}) break copy;`);
};

/** A number as a file spells it: blanks, perhaps a minus, digits, and perhaps a point and more digits. */
export interface NumberSpelling {
  readonly width: number;
  /** By the code of its last column, if that carries the sign: the digit, plus ten for a minus, or else -1. */
  readonly lastDigits?: Int8Array | undefined;
  /** Only a field that is all digits is copied, which is quicker. */
  readonly isZeroFilled: boolean;
  readonly signed: boolean;
  /** Blanks may follow it. */
  readonly left: boolean;
  /** The digits of its fraction. Undefined if it may have any number of them, or no point. */
  readonly places: number | undefined;
  /** Undefined if none is written. */
  readonly point: string | undefined;
  /** As a double does, it loses the zeros at the end of its fraction. */
  readonly isDouble: boolean;
  /** Past fifteen digits, a double may not be the number that was written. */
  readonly mostColumns: number;
}

/** The bit of each column must fit a small integer. */
export const WIDEST_NUMBER = 30;

/**
 * Checks the form of a number. It declares `minus`, which is 1 or 0, `point`, the column after the whole part, and
 * `nonzero`, with a bit for each digit but 0.
 */
const addNumberCheck = (source: FunctionSource, at: string, words: readonly Word[], number: NumberSpelling): void => {
  const { width, places, point, left, signed } = number;
  if (number.isZeroFilled) {
    const last = words.at(-1)!.name;
    if (number.lastDigits) {
      source.add(`const punch = ${source.constant(number.lastDigits)}[${last} >>> 24]; if (punch < 0) break copy;`);
      source.add(
        `const minus = 9 - punch >>> 31, digit = 48 + punch - 10 * minus; ${last} = ${last} & 0xffffff | digit << 24;`,
      );
    }
    addAllDigits(source, words);
    source.add(`const point = ${width - places!}, nonzero = ${columnsWhere(words, notZeros)};`);
    return signed ? source.add('if (nonzero < minus) break copy;') : undefined;
  }
  source.add(`const filled = ${columnsWhere(words, notBlanks)}; if (filled === 0) break copy;`);
  source.add(`const first = ${lowestBit('filled')}, last = ${left ? '32 - Math.clz32(filled)' : width};`);
  source.add(`const minus = ${signed ? `(b[${at}+first] ^ 45) - 1 >>> 31` : 0}, start = first + minus;`);
  source.add(`const others = (${columnsWhere(words, notDigits)}) & (1 << last) - (1 << start);`);
  const hasPoint = `b[${at}+point] === ${point?.charCodeAt(0)} && others === 1 << point`;
  if (places === undefined) {
    source.add(`t = others | 1 << last; const point = ${lowestBit('t')};`);
    source.add(`if (others !== 0 && !(${hasPoint} && point + 1 < last)) break copy;`);
  } else {
    source.add(`const point = last - ${places + (point ? 1 : 0)};`);
    source.add(`if (!(${point ? `point > 0 && ${hasPoint}` : 'others === 0'})) break copy;`);
  }
  source.add(`const nonzero = (${columnsWhere(words, notZeros)}) & ~others & -1 << start;`);
  // A minus zero may deserve a warning.
  source.add('if (point <= start || nonzero < minus) break copy;');
};

/** Copies so many columns from the column `lead`, a word at a time. It never reads past the field. */
const addSpan = (source: FunctionSource, at: string, words: readonly Word[], width: number, most: number): void => {
  if (words.length === 1) return source.add(`w.setInt32(r, a0 >> 8 * (lead + ${4 - width}), true);`);
  for (let to = 0; to < most; to += 4) {
    source.add(`t = lead + ${to + 4 - width}; t &= ~(t >> 31);`);
    source.add(`w.setInt32(r+${to}, ${wordAt(`${at}+lead-t`, to)} >> 8 * t, true);`);
  }
};

/** The number as `String` spells a double, or with all its places, and with `mark` for its point. */
export const addNumberCopy = (source: FunctionSource, at: string, number: NumberSpelling, mark: string): void => {
  const { width, places, point, isDouble, mostColumns } = number;
  const words = addWords(source, at, width);
  addNumberCheck(source, at, words, number);
  source.add(`const kept = nonzero | 1 << point - 1, lead = ${lowestBit('kept')};`);
  source.add(`const stop = ${isDouble ? '32 - Math.clz32(kept)' : places && point ? 'last' : 'point'};`);
  if (width > mostColumns) source.add(`if (stop - lead > ${mostColumns}) break copy;`);
  // A double below a millionth is spelled with an exponent.
  if (isDouble) source.add('if (stop - point > 7 && (nonzero & (128 << point) - 1) === 0) break copy;');
  if (number.signed) source.add('o[r] = 45; r += minus;');
  const implied = point ? 0 : (places ?? 0);
  addSpan(source, at, words, width, width - implied);
  if (implied > 0 || (point && point !== mark)) source.add(`o[r+point-lead] = ${mark.charCodeAt(0)};`);
  source.add('r += stop - lead;');
  for (let i = 0; i < implied; i++) source.add(`o[r+${i + 1}] = b[${at}+point+${i}];`);
  if (implied > 0) source.add(`r += ${implied + 1};`);
  if (number.lastDigits) source.add('o[r-1] = digit;');
};

/** Room for the half-bytes of a packed number, each as a code from that of 0. */
const HALVES = new Uint8Array(WIDEST_NUMBER + 6);
const HALVES_AS_WORDS = new DataView(HALVES.buffer);

const halvesOf = memoize((byteOfCode: Uint8Array) =>
  Uint16Array.from(byteOfCode, (byte) => 0x3030 | (byte >> 4) | ((byte & 15) << 8)),
);

/** A packed number is spelled out, and then copied as the `number` of all its half-bytes but the sign. */
export const addPackedCopy = (
  source: FunctionSource,
  at: string,
  number: NumberSpelling,
  digits: number,
  mark: string,
): void => {
  const [halves, codes, words] = [halvesOf(source.dialect.raw!.byteOfCode), HALVES, HALVES_AS_WORDS].map((table) =>
    source.constant(table),
  );
  const pair = (i: number): string => (2 * i < number.width ? `${halves}[b[${at}+${i}]]` : '0');
  for (let i = 0; 2 * i < number.width; i += 2)
    source.add(`${words}.setInt32(${2 * i}, ${pair(i)} | ${pair(i + 1)} << 16, true);`);
  source.add(`{ const b = ${codes}, d = ${words}, sign = b[${number.width}] & 15, minus = 0x2800 >> sign & 1;`);
  const faults = ['sign < 10', !number.signed && 'minus === 1', digits < number.width && 'b[0] !== 48'];
  source.add(`if (${faults.filter(Boolean).join(' || ')}) break copy;`);
  addNumberCopy(source, '0', number, mark);
  source.add('}');
};

/** By month. The 29th of February is left to the date's own code. */
const DAYS = Uint8Array.from(
  { length: 100 },
  (_, month) => [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month] ?? 0,
);

/** A date with a year of four digits, as YYYY-MM-DD. */
export const addDateCopy = (source: FunctionSource, at: string, { year, month, day, literals }: DateOffsets): void => {
  const pair = (offset: number): string => `d.getUint16(${at}+${offset}, true)`;
  source.add(
    `const a0 = ${wordAt(at, year)}, a1 = ${day === month + 2 ? wordAt(at, month) : `${pair(month)} | ${pair(day)} << 16`};`,
  );
  addAllDigits(
    source,
    ['a0', 'a1'].map((name) => ({ name, offset: 0 })),
  );
  // The multiplication joins each two digits: the month is then in the first byte, and the day in the third.
  source.add('t = Math.imul(a1 & 0x0f0f0f0f, 0xa01) >> 8;');
  const faults = [
    `a0 === ${ZEROS}`,
    `(t >> 16 & 255) - 1 >>> 0 >= ${source.constant(DAYS)}[t & 255]`,
    ...literals.map(([offset, code]) => `b[${at}+${offset}] !== ${code}`),
  ];
  source.add(`if (${faults.join(' || ')}) break copy;`);
  source.add('w.setInt32(r, a0, true); w.setInt32(r+4, (a1 & 0xffff) << 8 | 0x2d00002d, true);');
  source.add('w.setInt16(r+8, a1 >> 16, true); r += 10;');
};
