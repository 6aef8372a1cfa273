// Programs depend on these names. A release may add to surface.json, and never takes from it.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { efw2Edition } from '../../src/formats/efw2/index.js';
import { icesa } from '../../src/formats/icesa/index.js';
import { irs1220 } from '../../src/formats/irs1220/index.js';
import { nacha, records } from '../../src/formats/nacha/index.js';
import { ISSUE_MEANINGS } from '../../src/model/issues/codes.js';
import { waivableCodes } from '../../src/engine/settings/waivers.js';
import { grammarOf } from '../../src/model/sections/grammar.js';

const ISSUE_CODES = Object.keys(ISSUE_MEANINGS);
const root = resolve(import.meta.dirname, '../..');
const read = (name) => readFileSync(join(root, name), 'utf8');
const pinned = JSON.parse(read('test/api/surface.json'));

const declarations = Object.fromEntries(
  Object.entries(JSON.parse(read('package.json')).exports)
    .filter(([, target]) => target.import)
    .map(([entry, target]) => [entry, join(root, target.import.types)]),
);
const program = ts.createProgram(Object.values(declarations), {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
});
const checker = program.getTypeChecker();

const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations[entry]))).map((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const commented = [symbol, target].some((named) => named.getDocumentationComment(checker).length > 0);
    return { name: symbol.name, isValue: (target.flags & ts.SymbolFlags.Value) !== 0, commented };
  });
const namesOf = (symbols) => symbols.map(({ name }) => name).sort();
const undocumented = (codes, page) => codes.filter((code) => !read(page).includes(`\`${code}\``));

/** The names in the linked items under an entry point's heading. */
const indexed = (entry) => {
  const part = read('docs/reference/api.md')
    .split(/^## /m)
    .find((text) => text.startsWith(`\`fixed-width-ts${entry.slice(1)}\``));
  const items = [...(part ?? '').matchAll(/^- \[.+?\]\(.+?\):(.*(?:\n {2}.*)*)/gm)];
  return items.flatMap(([, names]) => names.match(/(?<=`)\w+(?=`)/g));
};

test('the entry points are pinned', () => expect(Object.keys(declarations)).toEqual(Object.keys(pinned.exports)));

describe.each(Object.keys(declarations))('the entry point %s', (entry) => {
  test('exports the pinned names', () =>
    expect({
      values: namesOf(exportsOf(entry).filter(({ isValue }) => isValue)),
      types: namesOf(exportsOf(entry).filter(({ isValue }) => !isValue)),
    }).toEqual(pinned.exports[entry]));

  test('has each listed once in the API index, beside a link', () =>
    expect(indexed(entry).sort()).toEqual(namesOf(exportsOf(entry))));

  test('has a doc comment on each', () =>
    expect(namesOf(exportsOf(entry).filter(({ commented }) => !commented))).toEqual([]));
});

test('the ACH records are pinned', () => expect(Object.keys(records).sort()).toEqual(pinned.nachaRecords));

test("the library's issue codes are pinned", () => expect(ISSUE_CODES.toSorted()).toEqual(pinned.codes.library));

// An earlier edition has every rule of the current one, and one more.
test.each(Object.entries({ nacha, efw2: efw2Edition(2025), irs1220, icesa }))(
  'the codes of %s are pinned and documented',
  (name, format) => {
    const own = waivableCodes(grammarOf(format.description)).filter((code) => !ISSUE_CODES.includes(code));
    expect(own.sort()).toEqual(pinned.codes[name]);
    expect(undocumented(own, `docs/formats/${name}.md`)).toEqual([]);
  },
);
