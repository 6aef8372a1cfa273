import { type Dice, DIGITS } from './dice.js';
import type { Run, Site } from './search.js';
import { FIRMS, FIRST_NAMES, LAST_NAMES, PHRASES, STREET_KINDS, STREETS, TOWNS, TRADES } from './invented-words.js';

/** Spellings of one value, the best first. The first that suits the field is taken. */
export type Meaning = (dice: Dice, run: Run) => readonly string[];

// The lists differ in length, so one number picks from each independently.
const of = <T>(items: readonly T[], { persona }: Run): T => items[persona % items.length]!;

const range =
  (least: number, most: number): Meaning =>
  (dice) => [String(dice.between(least, most))];

const oneOf =
  (...choices: string[]): Meaning =>
  (dice) => [dice.pick(choices)];

const person: Meaning = (_, run) => {
  const [first, last] = [of(FIRST_NAMES, run), of(LAST_NAMES, run)];
  return [`${first} ${last}`, `${first[0]} ${last}`, first];
};

const firm: Meaning = (_, run) => [`${of(FIRMS, run)} ${of(TRADES, run)}`, of(FIRMS, run)];

const email: Meaning = (_, run) => {
  const [first, last] = [of(FIRST_NAMES, run).toLowerCase(), of(LAST_NAMES, run).toLowerCase()];
  return [`${first}.${last}`, first, first.charAt(0)].map((name) => `${name}@example.com`);
};

// 555-0100 to 555-0199 are kept for fiction.
const phone: Meaning = (dice) => {
  const local = `55501${dice.spell(DIGITS, 2)}`;
  return [dice.pick(['202', '312', '415', '617']) + local, local];
};

const street: Meaning = (dice) => {
  const address = `${dice.between(1, 999)} ${dice.pick(STREETS)}`;
  return [`${address} ${dice.pick(STREET_KINDS)}`, address];
};

const day: Meaning = (dice) => {
  const date = `2025-${String(dice.between(1, 12)).padStart(2, '0')}-${dice.between(10, 28)}`;
  return [date, date.replaceAll('-', ''), date.replaceAll('-', '').slice(2)];
};

const serial: Meaning = (_, { lines }) => [100_001, 1001, 1].map((first) => String(first + lines));

const digits =
  (...lengths: number[]): Meaning =>
  (dice) =>
    lengths.map((length) => dice.between(1, 9) + dice.spell(DIGITS, length - 1));

const FIRM =
  'company|employer|business|merchant|vendor|supplier|organi[sz]ation|payer|issuer|transmitter|submitter|firm';

/** Tried in order against the words of a name, such as `employer zip code`. */
const MEANINGS = Object.entries<Meaning>({
  'e ?mail': email,
  '(zip|postal) (code )?(ext|extension|suffix|plus|4)': digits(4),
  'ext|extension': range(10, 499),
  '(tele)?phone|fax|mobile|tel': phone,
  'zip|zipcode|postal|postcode': (dice, run) => [of(TOWNS, run).zip + dice.spell(DIGITS, 2)],
  'city|town': (_, run) => [of(TOWNS, run).city],
  '(state|province)( code)?$': (_, run) => [of(TOWNS, run).state],
  country: () => ['US'],
  currency: () => ['USD'],
  'suite|apartment|location address|address (line )?2': (dice) => [`Suite ${dice.between(1, 40)}`],
  'street|address|addr': street,
  '(first|given) ?name|forename|^first$': (_, run) => [of(FIRST_NAMES, run)],
  'middle|initial': (dice) => [dice.pick(FIRST_NAMES)],
  '(last|family) ?name|surname|^last$': (_, run) => [of(LAST_NAMES, run)],
  suffix: oneOf('', '', '', 'Jr'),
  'sex|gender': oneOf('F', 'M'),
  'ssn|tin|ein|fein|routing': digits(9),
  'bank( name)?$|(destination|origin) name': (dice) => [`${dice.pick(FIRMS)} Bank`, dice.pick(FIRMS)],
  [`(${FIRM})( name)?$`]: firm,
  'name|(contact|payee|customer|employee|person|owner|holder)$': person,
  year$: range(2024, 2025),
  month$: range(1, 12),
  day$: range(1, 28),
  date$: day,
  age: range(18, 67),
  hours: range(1, 40),
  'percent|rate': range(1, 25),
  'count|quantity|qty|units|weeks|rank': range(1, 20),
  'account|acct|reference|ref|invoice': digits(10, 8, 6, 4),
  'id|serial|sequence|seq|(number|no|num)$': serial,
  'description|desc|memo|note|notes|comment|remarks?|purpose|item|product': (dice) => [dice.pick(PHRASES), 'Fees'],
}).map(([words, meaning]) => [new RegExp(`\\b(?:${words})\\b`), meaning] as const);

/** `payeeZIPCode` and `PAYEE_ZIP_CODE` both give `payee zip code`. */
export const wordsOf = (name: string): string =>
  (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+/g) ?? []).join(' ').toLowerCase();

const found = new WeakMap<Site, Meaning | undefined>();

/** What a field holds, going by its name. A bare `name` is a firm's in a record named like one. */
export const meaningOf = (site: Site): Meaning | undefined => {
  if (!found.has(site)) {
    const own = wordsOf(site.name);
    const words = own === 'name' ? `${wordsOf(site.parent?.name ?? '')} name` : own;
    const meanings =
      own === 'name' ? MEANINGS.filter(([, meaning]) => meaning === firm || meaning === person) : MEANINGS;
    found.set(site, meanings.find(([pattern]) => pattern.test(words))?.[1]);
  }
  return found.get(site);
};

export const MONEY = /amount|amt|pay|wage|salary|total|balance|price|cost|tax|cents|tips|credit|debit/i;

/** Whether a default looks better than an invented value: it is a constant of the format, or nothing better is known. */
export const prefersDefault = (value: unknown, site: Site): boolean =>
  typeof value !== 'object' &&
  (value === '' ? !meaningOf(site) : Number(value) !== 0 || !(MONEY.test(site.name) || meaningOf(site)));
