import * as F from 'fixed-width-ts';
import { layoutFromObject, parseLayout } from 'fixed-width-ts/spec';
import { describe, expect, test } from 'vitest';
import { issuesOf, messageOf } from '../../support/results.js';
import { faultOf, faultsOf, load, single } from './support.js';

const places = (layout) => faultsOf(layout).map(({ line, path }) => `${line} ${path}`);

test('an issue has the file, line, columns, path and nearest key', () => {
  const text = 'fields:\n  - { name: id, widht: 3 }\n';
  const issues = faultsOf(text, { fileName: 'people.yaml' });
  expect(issues).toEqual([
    {
      code: 'bad-layout',
      severity: 'error',
      message: 'people.yaml: field "id": unknown key "widht"; did you mean "width"?',
      path: 'fields.0.widht',
      line: 2,
      columns: [17, 21],
    },
  ]);
  expect(F.draw(issues, text)).toContain(`{ name: id, widht: 3 }\n    | ${' '.repeat(16)}^^^^^`);
});

test.each([
  ['JSON', '{\r\n"fields": [\r\n  {"name": "𠮷", "widht": 3}]}', [17, 23]],
  ['XML', '<layout>\r\n<field name="𠮷"\r\n  widht = \'3\'/></layout>', [3, 13]],
  ['YAML', '\ufefffields:\r\n- name: 𠮷\r\n  widht: 3', [3, 7]],
])('%s points at the key', (_, text, columns) => {
  expect(faultsOf(text)).toMatchObject([{ line: 3, columns, path: 'fields.0.widht' }]);
});

test.each([
  ['length: 3', 'unknown key "length"; did you mean "width"?'],
  ['type: decimal, width: 3, decimals: 2', 'unknown key "decimals"; did you mean "scale"?'],
  ['width: 3, start: 1', 'use "columns", which counts from 1, or "offset", which counts from 0'],
  ['type: int, width: 3', 'unknown type "int"; did you mean "integer"?'],
  ['width: 3, length: 3', 'unknown key "length"; use '],
  ['width: 3, decimals: 2', 'unknown key "decimals"; use '],
])("another tool's word leads to ours, if that can stand there: %s", (keys, advice) => {
  expect(faultOf(`fields: [{ name: v, ${keys} }]`)).toContain(advice);
});

test('an object has paths but no lines', () => {
  expect(places({ fields: [{ name: 'v', width: 'wide' }] })).toEqual(['undefined fields.0.width']);
});

test('one pass finds the faults of every part, in the order of the file', () => {
  const text = `lineEndng: crlf
types:
  unused: { type: decimal, scal: 2 }
records:
  a:
    trap: 1 = "A"
    fields:
      - { name: p, type: intger, width: 2 }
      - { name: q, columns: 3-6 }
      - { name: r, columns: 6-8 }
      - { name: s, type: date, format: YYQQ }
  b:
    fields:
      - { name: p, columns: 2-3 }
      - { name: q, columns: 5-6 }
  unused:
    fields: [{ name: p, width: 1, align: centre }]
sections:
  - { name: a, mnay: true }
  - { name: b }
  - { name: c }
controls:
  b.p: { cuont: a }
skip: 1 ==
`;
  expect(places(text)).toEqual([
    '1 lineEndng',
    '3 types.unused.scal',
    '6 records.a.trap',
    '8 records.a.fields.0.type',
    '10 records.a.fields.2',
    '11 records.a.fields.3',
    '14 records.b.fields.0',
    '15 records.b.fields.1',
    '17 records.unused.fields.0.align',
    '19 sections.0.mnay',
    '21 sections.2.name',
    '23 controls.b.p.cuont',
    '24 skip',
  ]);
});

test('a fault in a type is reported once, at the type', () => {
  const text = 'types:\n  t: { width: x }\nfields: [{ name: a, type: t }, { name: b, type: t }]';
  expect(places(text)).toEqual(['2 types.t.width']);
});

test('an object with the same fault in two fields has both reported', () => {
  expect(faultsOf({ fields: [{ name: 'a' }, { name: 'b' }] })).toHaveLength(2);
});

test('what the core refuses is reported where it was caused', () => {
  expect(places('width: 3\nfields:\n- { name: a, width: 2 }\n- { name: b, width: 2 }')).toEqual(['4 fields.1']);
  expect(places(`${single('width: 1')}\nignore: [nonsense]`)).toEqual(['2 ignore']);
  expect(places(`${single('width: 9')}\nrecordLength: 5`)).toEqual(['2 recordLength']);
  const rivals = `records: { r: { fields: [{ name: v, width: 1 }] } }
sections:
  - { name: body, record: r, many: true }
  - { name: end, record: r }`;
  expect(faultsOf(rivals)).toMatchObject([{ line: 4, message: expect.stringContaining('neither has a trap') }]);
});

test('a later version is the only thing said of it', () => {
  expect(faultOf('version: 2\nsomethingNew: true')).toBe(
    'the layout has version 2, but this release reads version 1; upgrade fixed-width-ts',
  );
});

test.each([
  ['', /the layout is empty/],
  ['- a', /must be a map of options, not a list/],
  ['encoding: utf-8', /needs fields, or records and sections/],
  ['records: { a: { fields: [{ name: v, width: 1 }] } }', /needs sections/],
  ['feilds: [{ name: v, width: 1 }]', /did you mean "fields"/],
  ['fields: [{ nmae: v, width: 1 }]', /did you mean "name"/],
  ['fields: [v]', /a field must be a map/],
  ['fields: { v: 1 }', /fields must be a list/],
  [single('width: 1, width: 2'), /"width" stands twice/],
  ['{ "fields": [{ "name": "v", "width": 1, "width": 2 }] }', /"width" stands twice/],
  [single('width: 4, scale: 2'), /option of decimal, float, packed and binary, but this is text/],
  [single('type: varchar, width: 4'), /unknown type "varchar"; use text, digits/],
  [single('type: filler, width: 1, nullable: true'), /a filler has no value/],
  [single('width: 1, nullable: yes'), /nullable must be true or false, not "yes"/],
  [single('width: 1, nullable: false, missing: x'), /nullable cannot be false/],
  [single('width: 1, pad: '), /pad must be text, not empty; blanks and punctuation need quotes/],
  [single('type: enum, values: A B'), /values must be a list of codes/],
  [single('width: 1, pattern: "("'), /not a JavaScript regular expression: unterminated group/],
  [single("width: 1, pattern: '\\A.\\z'"), /not a JavaScript regular expression/],
  [single("width: 1, pattern: '[[:digit:]]'"), /not a JavaScript regular expression/],
  ['records: { a: { many: true, fields: [{ name: v, width: 1 }] } }\nsections: [{ name: a }]', /option of a section/],
  [`encoding: utf8\n${single('width: 1')}`, /did you mean "utf-8"/],
  [`lineEnding: clrf\n${single('width: 1')}`, /lineEnding must be "lf", "crlf"/],
  [`lineEnding: \\r\\n\n${single('width: 1')}`, /lineEnding must be/],
  [`types: { text: { width: 1 } }\n${single('width: 1')}`, /"text" is built in/],
  ['records: { key: { fields: [{ name: v, width: 1 }] } }\nfields: [{ use: kye }]', /did you mean "key"/],
  ['fields:\n  - name: a\n   width: 1', /not valid YAML/],
  ['fields:\n  - type: date\n    format: %Y%m%d', /may need quotes/],
  [`${single('width: 1')}\n---\nother: 1`, /one YAML document/],
  [single('width: !include 1'), /the tag "!include" has no meaning/],
  [single('width: 1, pad: *x'), /names no anchor/],
  ['{ "fields": [], }', /not valid JSON: JSON allows no comma after the last item/],
  ['{ "fields": // none', /JSON has no comments/],
  ['{ "skip": "\\d" }', /write a backslash as/],
  ['{ "fields": [] } x', /expected the end but found "x"/],
  ['f\0i\0e\0', /UTF-16/],
])('refuses %j', (text, says) => expect(faultOf(text)).toMatch(says));

test.each([
  ['{ "fields": [\n  { "name": "a" },\n  { "name": b }] }', 3, 13, 'fields.1.name'],
  ['{ "fields": [\n  { "name": "a" }\n  { "name": "b" }] }', 3, 3, 'fields'],
  ['{ "fields": [{ "name" "a" }] }', 1, 23, 'fields.0.name'],
  ['{ "fields": [] } x', 1, 18, ''],
])('a syntax error in JSON has its place: %j', (text, line, column, path) => {
  expect(parseLayout(text).left).toMatchObject([{ line, columns: [column, column], path }]);
});

test('the format comes from the option, else the file name, else the text', () => {
  const yaml = '{ "fields": [{ name: v, width: 1 }] }';
  expect(faultOf(yaml)).toMatch(/not valid JSON/);
  expect(load(yaml, { fileName: 'a.YML' }).layer).toBe('layout');
  expect(load(yaml, { fileName: 'a.json', format: 'yaml' }).layer).toBe('layout');
  expect(faultOf(yaml, { fileName: 'a.xml' })).toMatch(/^a\.xml: not valid XML/);
});

describe('loading never throws', () => {
  test.each([undefined, null, 7, {}, new Uint8Array(1)])('on the text %o', (text) => {
    expect(messageOf(parseLayout(text, null))).toMatch(/takes a string/);
  });

  test('on an unknown format', () => expect(faultOf('', { format: 'toString' })).toMatch(/the format is "yaml"/));

  test.each([
    [undefined, /empty/],
    [() => 1, /not a function/],
    [{ skip: /a/ }, /not an instance of a class/],
    [{ __proto__: { width: 1 }, fields: [] }, /__proto__/],
    [{ fields: [{ name: 'v', width: NaN }] }, /not NaN/],
    [{ fields: [{ name: 'v', type: 'bigint', width: 20, default: 2 ** 60 }] }, /may have lost digits/],
    [Object.defineProperty({}, 'fields', { enumerable: true, get: () => JSON.parse('{') }), /could not be read/],
  ])('on an object: %#', (value, says) => expect(issuesOf(layoutFromObject(value))[0].message).toMatch(says));
});

describe('XML', () => {
  const field = '<field name="v" width="1"/>';

  test.each([
    [`<!DOCTYPE layout [<!ENTITY a "aaaa">]><layout heading="&a;">${field}</layout>`, /takes no DOCTYPE/],
    [`<!DOCTYPE layout SYSTEM "layout.dtd"><layout>${field}</layout>`, /takes no DOCTYPE/],
    [`<layout heading="&a;">${field}</layout>`, /not valid XML: undefined entity/],
    ['<layout><field name="v" width="1"></layout>', /not valid XML: unexpected close tag/],
    ['<layout><field name="v" name="w"/></layout>', /duplicate attribute/],
    ['<file/>', /the root element is <layout>/],
    ['<layout><feild name="v" width="1"/></layout>', /did you mean "field"\?/],
    [`<layout>${field}<fields/></layout>`, /remove <fields>/],
    [`<layout>${field}oops</layout>`, /stray text "oops"/],
    [`<layout>${field}<type width="1"/></layout>`, /<type> needs the attribute "name"/],
    [`<layout>${field}<type name="t"/><type name="t"/></layout>`, /"t" stands twice/],
    [`<layout>${field}<type name="__proto__"/></layout>`, /"__proto__" cannot be/],
    [`<layout unit="char"><unit>byte</unit>${field}</layout>`, /"unit" stands twice/],
    [`<layout><field name="c"><oneOf many="true">${field}</oneOf></field></layout>`, /takes no attributes/],
  ])('refuses %s', (text, says) => expect(faultOf(text)).toMatch(says));
});

test('an unknown key is not renamed to one that is given', () => {
  expect(faultOf('fields: [{ name: v, width: 2, widht: 3 }]')).toContain('"width" is given too');
  expect(
    faultOf('fields: [{ name: g, default: { a: x, zzz: y }, fields: [{ name: a, width: 1 }, { name: b, width: 1 }] }]'),
  ).toMatch(/use "b"$/);
});
