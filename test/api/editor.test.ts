// What an editor shows while controls are being typed.
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const name = resolve(import.meta.dirname, 'being-typed.ts');
const HEAD = `
  import { pipe } from 'fp-ts/lib/function.js';
  import * as F from 'fixed-width-ts';
  const money = F.decimal(6, { scale: 2 });
  const file = F.sequence({ body: F.many(F.record({ pay: money })), end: F.record({ total: money, n: F.integer(2) }) });
`;

let text = '';
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
  getScriptFileNames: () => [name],
  getScriptVersion: (file) => (file === name ? text : ''),
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(file === name ? text : ts.sys.readFile(file)),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

/** Gives the place of the cursor, which is marked by a bar. */
const type = (step) => {
  const marked = `${HEAD}pipe(file, ${step});`;
  text = marked.replace('|', '');
  return marked.indexOf('|');
};

const ALL = ['body', 'body.pay', 'end', 'end.n', 'end.total'];

test.each([
  ["F.controls({ 'end.total': F.sum('|') })", ALL],
  ["F.controls({ 'end.total': F.sum('bo|') })", ['body', 'body.pay']],
  ["F.controls({ 'end.total': F.sum(['body.pay', '|']) })", ALL],
  ["F.controls({ '|' })", ALL],
  ["F.rule('|', () => true)", ALL],
])('paths complete in %s', (step, paths) => {
  const offered = service.getCompletionsAtPosition(name, type(step), {}).entries.map((entry) => entry.name);
  expect(ALL.filter((path) => offered.includes(path))).toEqual(paths);
});

test.each([
  ["'end.n': F.derive(() => 'abc')", [`'does not have the type of': "end.n"`]],
  ["'end.n': F.count('body', { map: (n) => `${n}` })", [`'does not have the type of': "end.n"`]],
  ["'end.total': F.derive(() => true)", [`'does not have the type of': "end.total"`]],
  ["'end.total': F.derive(({ n }) => n / 2)", []],
  ["'end.n': F.derive((): unknown => 1)", []],
  ["'end.n': F.count('body', { map: (n) => (n > 1 ? n : undefined) })", []],
])('the result of %s is held to its field', (entry, faults) => {
  type(`F.controls({ ${entry} })`);
  const shown = service
    .getSemanticDiagnostics(name)
    .map((fault) => ts.flattenDiagnosticMessageText(fault.messageText, ''));
  expect(shown).toEqual(faults.map((fault) => expect.stringContaining(fault)));
});

const PAYROLL = `F.sequence({
  header: F.record({ type: F.literal('HEAD'), company: F.text(12), run: F.date('YYYYMMDD') }),
  rows: F.many(F.record({ id: F.integer(6), name: F.text(12), left: F.nullable()(F.date('YYYYMMDD')), pay: money })),
  trailer: F.record({ type: F.literal('FOOT'), count: F.integer(6), total: money }),
})`;
const TOTALS = "F.controls({ 'trailer.count': F.count('rows'), 'trailer.total': F.sum('rows.pay') })";

test.each([
  ['controls', 'in a pipe', `pipe(${PAYROLL}, ${TOTALS})`, 450],
  ['controls', 'applied to a section', `${TOTALS}(${PAYROLL})`, 300],
  ['controls', 'by itself', TOTALS, 300],
  ['sum', 'in a pipe', `pipe(${PAYROLL}, ${TOTALS})`, 600],
])('the hover of %s %s is short, and does not spell out the section', (word, _, call, most) => {
  const cursor = type(`() => ${call.replace(`F.${word}`, `F.|${word}`)}`);
  expect(service.getSemanticDiagnostics(name)).toEqual([]);
  const hover = ts.displayPartsToString(service.getQuickInfoAtPosition(name, cursor).displayParts);
  expect(hover).toContain('"rows.pay"');
  expect(hover).not.toMatch(/company|Shape/);
  expect(hover.length).toBeLessThan(most);
});
