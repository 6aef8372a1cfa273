import type { DateNode, FloatNode, NumberNode, ScalarNode, TextNode } from '../src/field/description.js';
import { momentOf, yearsOf } from './dates.js';
import type { Dice } from './dice.js';
import { edgeValue, LETTERS } from './edges.js';
import { meaningOf } from './values-by-name.js';
import { DIGITS, digitsIn, numberOf } from './numbers.js';
import { textsMatching } from './matching-texts.js';
import type { Run, Site } from './search.js';
import { WORDS } from './invented-words.js';

const MONEY = /amount|amt|pay|wage|salary|total|balance|price|cost|tax|cents|tips|credit|debit/i;
const BIRTH = /birth|born|dob/i;

const text = (site: Site, dice: Dice, room: number, run: Run): string => {
  const spellings = meaningOf(site)?.(dice, run) ?? [room < 5 ? dice.spell(LETTERS, room) : dice.pick(WORDS)];
  return spellings.find(({ length }) => length <= room) ?? spellings.at(-1)!.slice(0, room).trimEnd();
};

const matching = ({ pattern, width }: TextNode, wanted: string, dice: Dice): string => {
  if (!pattern) return wanted;
  const fitting = [wanted, wanted.toUpperCase()].find((spelling) => pattern.test(spelling));
  const others = fitting === undefined ? textsMatching(pattern, width) : [];
  // The longer half looks more like data.
  return others.length > 0 ? others[dice.between(others.length >> 1, others.length - 1)]! : (fitting ?? wanted);
};

/** The digits that the field's name suggests, if there are any that fit. */
const namedDigits = (site: Site, dice: Dice, room: number, run: Run): string | undefined =>
  meaningOf(site)?.(dice, run).find((spelling) => spelling.length <= room && /^[0-9]+$/.test(spelling));

const modestDigits = (dice: Dice, room: number, usual: number): string => {
  const length = Math.min(room, usual - dice.below(2));
  return length <= 0 ? '0' : dice.between(1, 9) + dice.spell(DIGITS, length - 1);
};

const number = (node: NumberNode, site: Site, dice: Dice, most: number, run: Run): unknown => {
  const room = Math.min(most, digitsIn(node));
  const money = MONEY.test(site.name) && !/(id|number|year|count|rate)$/i.test(site.name);
  const whole = money ? undefined : namedDigits(site, dice, room - node.scale, run);
  if (whole !== undefined) return numberOf(node, false, whole + dice.spell(DIGITS, node.scale));
  // Money in a whole-number field is in cents.
  return numberOf(node, false, modestDigits(dice, room, money ? 4 + (node.scale || 2) : 3 + node.scale));
};

const float = ({ width, scale, exponent }: FloatNode, dice: Dice): number => {
  const places = scale ?? (width > 3 ? 1 : 0);
  const room = exponent ? places + 1 : width - 1 - Number(places > 0);
  return Number(`${modestDigits(dice, Math.min(15, Math.max(1, room)), places + 2)}e-${places}`);
};

/** The years are fixed, since the same seed must give the same file on any day. */
const moment = (node: DateNode, site: Site, dice: Dice): string => {
  const [first, last] = yearsOf(node);
  const year = Math.max(first, Math.min(last, BIRTH.test(site.name) ? dice.between(1970, 2003) : 2025));
  return momentOf(node, year, dice.between(1, 12), dice.between(1, 28), dice.between(8 * 3600, 18 * 3600));
};

/** A value such as a real file might hold, chosen by the field's name and type. */
export const plausibleValue = (node: ScalarNode, site: Site, dice: Dice, run: Run): unknown => {
  const room = Math.min(node.tag === 'rest' ? 40 : node.width, run.limits.columnsOf(site.path));
  switch (node.tag) {
    case 'text':
      return matching(node, text(site, dice, room, run), dice);
    case 'rest':
      return text(site, dice, room, run);
    case 'digits':
      return (namedDigits(site, dice, room, run) ?? dice.spell(DIGITS, room)).padStart(node.width, '0');
    case 'integer':
    case 'bigint':
    case 'decimal':
      return number(node, site, dice, room, run);
    case 'float':
      return float(node, dice);
    case 'date':
    case 'time':
      return moment(node, site, dice);
    default:
      return edgeValue(node, site, dice, run);
  }
};

/** Whether a default looks better than an invented value: it is a constant of the format, or nothing better is known. */
export const prefersDefault = (value: unknown, site: Site): boolean =>
  typeof value !== 'object' &&
  (value === '' ? !meaningOf(site) : Number(value) !== 0 || !(MONEY.test(site.name) || meaningOf(site)));
