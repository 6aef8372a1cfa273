import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { INTEGER_OPTIONS } from '../../src/field/number-options.js';
import { TEXT_OPTIONS } from '../../src/field/text.js';
import { FILE_OPTIONS } from '../../src/read/options.js';
import { DEFAULT_OPTIONS } from '../../src/record/defaults.js';
import * as model from '../../src/spec/model/keys.js';
import { faultsOf, fixture, layoutFixtures, load, single } from './support.js';

const read = (path) => readFileSync(new URL(`../../docs/${path}`, import.meta.url), 'utf8');
const schema = JSON.parse(read('layout.schema.json'));
const { definitions } = schema;
const validate = new Ajv({ allowUnionTypes: true, strictRequired: false }).compile(schema);

const follow = (node) => (node.$ref ? follow(definitions[node.$ref.split('/').at(-1)]) : node);

/** The words that a property offers, wherever among its alternatives they stand. */
const wordsOf = (node) => follow(node).enum ?? follow(node).anyOf?.map(wordsOf).find(Boolean);

const { FIELD, VALUED, GROUP, CHOICE, FIELD_TYPES, CONTROLS } = model;

describe.each([
  ['the top', schema, [model.LAYOUT]],
  ['a record', definitions.record, [model.RECORD]],
  ['a section', definitions.section, [model.SECTION]],
  ['a control', definitions.control, Object.values(CONTROLS)],
  ['a field', definitions.field, [{ name: {} }, FIELD, VALUED, GROUP, CHOICE, ...Object.values(FIELD_TYPES)]],
  ['use', definitions.use, [model.USE]],
  ['blocking', definitions.blocking, [model.BLOCKING]],
  ['a code page', definitions.codePage, [model.CODE_PAGE]],
])('%s', (_, { properties }, shapes) => {
  test("has the loader's keys", () => {
    expect(new Set(Object.keys(properties))).toEqual(new Set(shapes.flatMap(Object.keys)));
  });

  test("describes each key, and offers the loader's words", () => {
    for (const [key, property] of Object.entries(properties)) {
      expect(follow(property).description, key).toMatch(/\w/);
      const owners = shapes.filter((shape) => key in shape);
      if (!owners.every((shape) => shape[key].choices)) continue;
      expect(new Set(wordsOf(property)), key).toEqual(new Set(owners.flatMap((shape) => shape[key].choices)));
    }
  });
});

test.each([
  ['a file', model.FILE_OPTIONS, FILE_OPTIONS],
  ['defaults', model.FIELD_DEFAULTS, DEFAULT_OPTIONS],
  ['text', FIELD_TYPES.text, TEXT_OPTIONS],
  ['integer', FIELD_TYPES.integer, INTEGER_OPTIONS],
])("the loader has the core's options of %s", (_, loader, core) => {
  expect(new Set(Object.keys(loader))).toEqual(new Set(Object.keys(core)));
});

test('each built-in type takes the options that the loader takes', () => {
  expect(wordsOf(definitions.field.properties.type)).toEqual(Object.keys(FIELD_TYPES));
  for (const type of Object.keys(FIELD_TYPES)) {
    const rule = definitions.field.allOf.find((entry) => entry.if.properties.type.const === type);
    for (const key of Object.keys(definitions.field.properties)) {
      const faults = faultsOf({ version: 0, fields: [{ [key]: 'x', name: 'v', type }] });
      const unknown = faults.some(({ message }) => message.includes(`unknown key "${key}"`));
      expect(new RegExp(rule.then.propertyNames.pattern).test(key), `${key} of ${type}`).toBe(!unknown);
    }
  }
});

test.each([
  ...layoutFixtures.filter((name) => !name.endsWith('.xml')).map((name) => [name, fixture(name)]),
  ['payroll.yaml', read('examples/payroll.yaml')],
])('both accept %s', (_, text) => {
  load(text);
  validate(parse(text));
  expect(validate.errors).toBeNull();
});

test.each([
  'lineEnding: lf',
  `version: 2\n${single('width: 1')}`,
  `finalLineEnding: maybe\n${single('width: 1')}`,
  `blocking: { factor: 10 }\n${single('width: 1')}`,
  `${single('width: 1')}\ncontrols: { v: { where: v == 1 } }`,
  single('widht: 1'),
  single('width: 0'),
  single('columns: 1..4'),
  single('type: integer, width: 2, scale: 1'),
  'fields: []',
  'records: { a: { fields: [{ name: v, width: 1 }] } }\nsections: [{ many: true }]',
])('both refuse %j', (text) => {
  expect(faultsOf(text)[0].code).toBe('bad-layout');
  expect(validate(parse(text))).toBe(false);
});
