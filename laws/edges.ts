import { daysInMonth } from '../src/field/calendar.js';
import { padTo } from '../src/field/fit.js';
import type { CustomNode, DateNode, FloatNode, NumberNode, ScalarNode, TextNode } from '../src/field/description.js';
import { measure } from '../src/field/columns.js';
import { Problem } from '../src/issue/problem.js';
import { momentOf, yearsOf } from './dates.js';
import type { Dice } from './dice.js';
import { DIGITS, digitsIn, numberOf } from './numbers.js';
import { textsMatching } from './matching-texts.js';
import { Failure, type Run, type Site } from './search.js';

export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const PRINTABLE = `${LETTERS}${LETTERS.toLowerCase()}${DIGITS}     !"#$%&'()*+,-./:;<=>?@[\\]^_\`{|}~`;
const FOREIGN = [...'Aa1 éÉñßØü¢€Łя中\u0301\u00a0\t😀𝒳'];
const PLAIN_ALPHABETS = [LETTERS, DIGITS, LETTERS + DIGITS, LETTERS.toLowerCase()];
const ALPHABETS = [...PLAIN_ALPHABETS, PRINTABLE, PRINTABLE, FOREIGN, FOREIGN];

/** The most that is generated of a `rest` field, and of a field so wide that more would only cost time. */
const [REST_WIDTH, LONGEST] = [24, 2000];

const anyText = (dice: Dice, width: number, { dialect, plausible }: Run): string => {
  const alphabet = dice.pick<ArrayLike<string>>(plausible ? PLAIN_ALPHABETS : ALPHABETS);
  let text = '';
  for (let room = dice.length(Math.min(width, LONGEST)); room > 0;) {
    const wanted = dice.pick(alphabet);
    const character = measure(wanted, dialect.inBytes) > room || dialect.lacks?.test(wanted) ? 'A' : wanted;
    room -= measure(character, dialect.inBytes);
    text += character;
  }
  return text;
};

const text = (node: TextNode, dice: Dice, width: number, run: Run): string => {
  const matching = node.pattern ? textsMatching(node.pattern, node.width) : [];
  return matching.length > 0 && !dice.oneIn(4) ? dice.pick(matching) : anyText(dice, width, run);
};

const anyDigits = (dice: Dice, most: number): string => {
  const nines = dice.oneIn(8);
  const length = dice.length(Math.max(0, Math.min(most, LONGEST)));
  return nines || length === 0 ? '9'.repeat(length) : dice.between(1, 9) + dice.spell(DIGITS, length - 1);
};

const number = (node: NumberNode, dice: Dice, room: number, signed: boolean): unknown => {
  const negative = dice.oneIn(4) && signed && node.signs[0] !== 'none';
  return numberOf(
    node,
    negative,
    anyDigits(dice, Math.min(room, digitsIn(node, negative), node.tag === 'integer' ? 16 : room)),
  );
};

const float = ({ width, scale, sign, exponent }: FloatNode, dice: Dice): number => {
  const minus = dice.oneIn(4) ? '-' : '';
  const room = width - Number(minus !== '' || sign === 'leading') - (exponent ? 4 : 0);
  const places = scale ?? dice.below(Math.max(1, Math.min(room, 18)));
  const digits = anyDigits(dice, Math.min(17, exponent ? places + 1 : room - Number(places > 0))) || '0';
  const power = exponent ? 1 - digits.length + dice.pick([1, -1]) * dice.below(dice.oneIn(8) ? 300 : 20) : -places;
  return Number(`${minus}${digits}e${power}`) || 0;
};

const moment = (node: DateNode, dice: Dice): string => {
  const [first, last] = yearsOf(node);
  const kind = dice.below(8);
  if (kind === 7) return momentOf(node, last, 12, 31, 86_399);
  if (kind === 6) return momentOf(node, first, 1, 1, 0);
  let year = kind < 4 && first === 1 && last === 9999 ? dice.between(2000, 2040) : dice.between(first, last);
  if (kind === 5) {
    while (daysInMonth(year, 2) < 29) year = year < last ? year + 1 : first;
    return momentOf(node, year, 2, 29, dice.below(86_400));
  }
  const month = dice.between(1, 12);
  return momentOf(node, year, month, dice.between(1, daysInMonth(year, month)), dice.below(86_400));
};

/** Nothing is known of its values, so they are found by reading random text. */
const custom = (node: CustomNode, dice: Dice, run: Run): unknown => {
  const value = node.read(padTo(anyText(dice, node.width, run), node.width, node.align, ' ', run.dialect.inBytes));
  return value instanceof Problem ? new Failure(`no random text reads as this custom field (${value.message})`) : value;
};

/** Any value of a field, and often one at an edge. It is made from the description, not by reading. */
export const edgeValue = (node: ScalarNode, site: Site, dice: Dice, run: Run): unknown => {
  const room = Math.min(node.tag === 'rest' ? REST_WIDTH : node.width, run.limits.columnsOf(site.path));
  switch (node.tag) {
    case 'text':
      return text(node, dice, room, run);
    case 'rest':
      return anyText(dice, room, run);
    case 'digits':
      return anyDigits(dice, room).padStart(node.width, '0');
    case 'integer':
    case 'bigint':
    case 'decimal':
      return number(node, dice, room, !run.limits.unsigned.has(site.path));
    case 'float':
      return float(node, dice);
    case 'date':
    case 'time':
      return moment(node, dice);
    case 'boolean':
    case 'enum':
      return dice.pick(node.codes).value;
    case 'custom':
      return custom(node, dice, run);
    case 'literal':
    case 'filler':
      return undefined;
  }
};
