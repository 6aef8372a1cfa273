import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const STEPS = [
  "F.controls({ 'footer.total': F.sum('body.pya') })",
  "F.controls({ 'footer.totl': F.sum('body.pay') })",
  "F.controls({ 'footer.total': F.sum(['body.pay', 'body.tip']) })",
  "F.controls({ 'footer.ttl': F.derive(() => 1) })",
  "F.rule('bdy', () => true)",
];

const SOURCE = `
import { pipe } from 'fp-ts/lib/function.js';
import * as F from 'fixed-width-ts';
const parts = F.sequence({ body: F.many(F.record({ pay: F.integer(3) })), footer: F.record({ total: F.integer(5) }) });
${STEPS.map((step) => `F.layout(pipe(parts, ${step}));`).join('\n')}`;

test('a typo in a path gives one short error that names it', () => {
  const name = resolve(import.meta.dirname, 'typos.ts');
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [] };
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile.bind(host);
  host.readFile = (file) => (resolve(file) === name ? SOURCE : readFile(file));
  const program = ts.createProgram([name], options, host);
  const errors = program
    .getSemanticDiagnostics(program.getSourceFile(name))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(errors.map((error) => /has no path ([\w.]+)/.exec(error)?.[1] ?? error)).toEqual([
    'body.pya',
    'footer.totl',
    'body.tip',
    'footer.ttl',
    'bdy',
  ]);
  expect(errors.filter((error) => error.length > 160)).toEqual([]);
});
