// The manual's tables of options, flags and issue codes are made from their declarations. Each stands between the
// comments `<!-- table: NAME -->` and `<!-- end -->`, and `npm run schema` writes it again.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { FILE_OPTIONS } from '../../src/engine/settings/options.js';
import { COPYBOOK_FLAGS, VERBS } from '../../src/hosts/cli/verbs.js';
import { FIELD, SECTION, TYPE_KEYS, VALUED } from '../../src/layouts/spec/model/keys.js';
import { FIELD_TYPES } from '../../src/model/fields/types/table.js';
import { ISSUE_MEANINGS, WAIVABLE_CODES } from '../../src/model/issues/codes.js';
import { DEFAULT_OPTIONS, RECORD_OPTIONS } from '../../src/model/records/group.js';
import { CONTROL_OPTIONS } from '../../src/model/sections/controls.js';

const code = (text) => `\`${text}\``;
const codes = (texts) => texts.map(code).join(', ');

/** A list of values at the start is set as code, since a capital would misspell the first. */
const sentence = (text) =>
  text
    .replace(/^(\w+, )+\w+ or \w+/, (list) => list.replace(/\b(?!or\b)\w+/g, code))
    .replace(/^./, (first) => first.toUpperCase())
    .replaceAll('*', '\\*');

const table = (heads, rows) =>
  [heads, heads.map(() => '-'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

const spelled = (value) => code(typeof value === 'string' && !/^\w[\w-]*$/.test(value) ? JSON.stringify(value) : value);

const valuesOf = ({ form, default: fallback }) => {
  const choices = (form?.item ?? form)?.choices;
  if (choices) return choices.map((one) => `${spelled(one)}${one === fallback ? ' (default)' : ''}`).join(', ');
  return fallback ? `Default ${spelled(fallback)}` : form?.is === 'flag' ? '`true`' : '';
};

const cellsOf = (option) => [`${sentence(option.help)}${option.lossy ? '. _Lossy_' : ''}`, valuesOf(option)];

const options = (declared) =>
  table(
    ['Option', 'Meaning', 'Values'],
    Object.entries(declared).map(([name, option]) => [code(name), ...cellsOf(option)]),
  );

const keys = (declared) =>
  table(
    ['Key', 'Meaning'],
    Object.entries(declared).map(([name, { help }]) => [code(name), sentence(help)]),
  );

/** One row for each option that several owners declare alike. */
const shared = (owners) => {
  const rows = new Map();
  for (const [owner, declared] of owners) {
    for (const [name, option] of Object.entries(declared)) {
      const key = [code(name), ...cellsOf(option)].join('\n');
      rows.set(key, [...(rows.get(key) ?? []), owner]);
    }
  }
  const listed = (names) => (names.length === owners.length && owners.length > 2 ? 'all' : codes(names));
  const cells = [...rows].map(([key, names]) => key.split('\n').toSpliced(1, 0, listed(names)));
  return table(['Option', 'On', 'Meaning', 'Values'], cells);
};

const optionsOf = (...types) => {
  // In code a format is an argument, and no option.
  const own = (type) => Object.entries(FIELD_TYPES[type].options).filter(([name]) => name !== 'format');
  const owners = types.map((type) => [type, Object.fromEntries(own(type))]);
  return types.length === 1 ? options(owners[0][1]) : shared(owners);
};

const flagRows = (flags) =>
  Object.entries(flags)
    .filter(([, { about }]) => about !== 'the opposite')
    .map(([name, { value, short, about }]) => [
      code(`${short ? `-${short}` : `--${name}`}${value ? ` ${value}` : ''}`),
      sentence(about),
    ]);

const verbFlags = () => {
  const rows = new Map();
  for (const [verb, { flags, csvFlags }] of Object.entries(VERBS))
    for (const row of flagRows({ ...flags, ...csvFlags }))
      rows.set(row.join('\n'), [...(rows.get(row.join('\n')) ?? []), verb]);
  const cells = [...rows].map(([key, verbs]) => key.split('\n').toSpliced(1, 0, verbs.join(', ')));
  return table(
    ['Flag', 'Commands', 'Meaning'],
    cells.toSorted(([a], [b]) => a.localeCompare(b, 'en')),
  );
};

const issueCodes = (waivable) =>
  table(
    ['Code', 'Meaning'],
    Object.entries(ISSUE_MEANINGS)
      .filter(([name]) => WAIVABLE_CODES.includes(name) === waivable)
      .map(([name, text]) => [code(name), text]),
  );

const without = (declared, others) =>
  Object.fromEntries(Object.entries(declared).filter(([name]) => !(name in others)));

const TABLES = {
  'file options': options(FILE_OPTIONS),
  'text options': optionsOf('text'),
  'number options': optionsOf('integer', 'decimal', 'float'),
  'picture options': optionsOf('picture'),
  'date options': optionsOf('date', 'time'),
  'record options': options(without(RECORD_OPTIONS, DEFAULT_OPTIONS)),
  'control options': shared(Object.entries(without(CONTROL_OPTIONS, { rule: true }))),
  'field types': table(
    ['`type`', 'Its own keys'],
    Object.entries(TYPE_KEYS).map(([type, own]) => [code(type), codes(Object.keys(own))]),
  ),
  'field keys': keys({ ...FIELD, ...VALUED }),
  'section keys': keys(SECTION),
  commands: table(
    ['Command', 'What it does'],
    Object.entries(VERBS).map(([verb, { about }]) => [code(verb), about]),
  ),
  flags: verbFlags(),
  'copybook flags': table(['Flag', 'Meaning'], flagRows(COPYBOOK_FLAGS)),
  'waivable codes': issueCodes(true),
  'other codes': issueCodes(false),
};

const MARKED = /(<!-- table: (.+) -->)[^]*?(<!-- end -->)/g;
const folder = resolve(import.meta.dirname, '../../docs');
const pages = readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => ({ name, text: readFileSync(resolve(folder, name), 'utf8') }))
  .filter(({ text }) => text.includes('<!-- table: '));

test('each table stands once', () =>
  expect(pages.flatMap(({ text }) => [...text.matchAll(MARKED)].map((found) => found[2])).sort()).toEqual(
    Object.keys(TABLES).sort(),
  ));

test.each(pages)('the tables of $name are up to date', async ({ name, text }) => {
  const filepath = resolve(folder, name);
  const filled = text.replace(MARKED, (_, start, table, end) => `${start}\n\n${TABLES[table]}\n\n${end}`);
  await expect(await format(filled, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});
