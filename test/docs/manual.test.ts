// Runs the manual. Each page gets a folder that holds a copy of docs/examples and the built package.
//   ```ts       a whole module: type-checked, then run. The ```text block after it is what it prints.
//   ```console  lines that start with "$ " are run by a shell; the others are what they print.
//   ```yaml title="a.yaml"   (any language) is saved under that name for the blocks below it.
import { fork, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parse as parseYaml } from 'yaml';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';

const root = resolve(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'fwf-manual-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const install = () => {
  mkdirSync(join(scratch, 'node_modules'));
  mkdirSync(join(scratch, 'bin'));
  writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
  symlinkSync(root, join(scratch, 'node_modules/fixed-width-ts'));
  symlinkSync(join(root, 'dist/esm/src/cli/main.js'), join(scratch, 'bin/fwf'));
  for (const name of ['fp-ts', 'io-ts', 'fast-check', 'parsimmon', 'zod', 'effect', 'monocle-ts', '@types']) {
    symlinkSync(join(root, 'node_modules', name), join(scratch, 'node_modules', name));
  }
};

const blocksOf = (markdown) =>
  [...markdown.matchAll(/^(`{3,})(\w*)(?: title="(.+)")?\n([^]*?)^\1$/gm)].map((match) => ({
    language: match[2],
    title: match[3],
    code: match[4],
    line: markdown.slice(0, match.index).split('\n').length,
  }));

const pages = [
  ...readdirSync(root),
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((name) => join('docs', name)),
]
  .filter((name) => name.endsWith('.md') && name.includes(process.env.PAGE ?? ''))
  .map((name) => {
    const markdown = readFileSync(join(root, name), 'utf8');
    return { name, markdown, folder: join(scratch, name.replace(/\W/g, '-')), blocks: blocksOf(markdown) };
  });

install();
const moduleOf = ({ folder }, { title, line }) => join(folder, title ?? `line-${line}.ts`);
const modules = pages.flatMap((page) => {
  cpSync(join(root, 'docs/examples'), page.folder, { recursive: true });
  return page.blocks
    .filter(({ language }) => language === 'ts')
    .map((block) => {
      writeFileSync(moduleOf(page, block), block.code);
      return moduleOf(page, block);
    });
});

const env = {
  ...process.env,
  PATH: join(scratch, 'bin') + delimiter + process.env.PATH,
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
};

let runner;
afterAll(() => runner?.kill());

/** What a module prints, and the status with which it would exit. */
const outcomeOf = (path) =>
  new Promise((done) => {
    runner ??= fork(join(import.meta.dirname, 'example-runner.mjs'), { env, execArgv: [], silent: true });
    const [child, printed] = [runner, { stdout: '', stderr: '' }];
    const finish = (status) => {
      child.off('close', onClose);
      for (const name in printed) child[name].removeAllListeners('data');
      done({ status, stdout: printed.stdout.replace(/\0$/, ''), stderr: printed.stderr.replace(/\0$/, '') });
    };
    const onClose = (status) => ((runner = undefined), finish(status));
    for (const name in printed)
      child[name].setEncoding('utf8').on('data', (text) => {
        printed[name] += text;
        if (Object.values(printed).every((all) => all.endsWith('\0'))) finish(0);
      });
    child.on('close', onClose).send(path);
  });

// Editors and formatters drop trailing blanks from a page.
const visible = (text) => text.replace(/[ \r]+$/gm, '').trimEnd();

const runModule = async (page, block, next) => {
  const path = moduleOf(page, block).replace(/\.ts$/, '.js');
  writeFileSync(path, ts.transpile(block.code, { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 }));
  const { status, stdout, stderr } = await outcomeOf(path);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(visible(stdout)).toBe(next?.language === 'text' && !next.title ? visible(next.code) : '');
};

const runSession = (page, { code }) => {
  for (const exchange of code.split(/^\$ /m).slice(1)) {
    const [command, ...output] = exchange.split('\n');
    const { stdout } = spawnSync('sh', ['-c', `{ ${command}\n} 2>&1`], { cwd: page.folder, encoding: 'utf8', env });
    expect(visible(stdout), command).toBe(visible(output.join('\n')));
  }
};

const anchorsOf = (markdown) =>
  [...markdown.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('the examples type-check', () => {
  const options = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  };
  const program = ts.createProgram(modules, {
    ...options,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
  });
  const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => scratch, getNewLine: () => '\n' };
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
});

describe.each(pages)('$name', (page) => {
  test('links to what exists', () => {
    const links = [
      ...page.markdown.replace(/^(`{3,})[^]*?^\1$/gm, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ];
    for (const [link, file, anchor] of links) {
      const target = file ? readFileSync(join(root, dirname(page.name), file), 'utf8') : page.markdown;
      if (anchor) expect(anchorsOf(target), link).toContain(anchor);
    }
  });

  for (const [i, block] of page.blocks.entries()) {
    if (!block.title && !['ts', 'console', 'yaml'].includes(block.language)) continue;
    test(`the block at line ${block.line}`, async () => {
      if (block.language === 'ts') await runModule(page, block, page.blocks[i + 1]);
      else if (block.language === 'console') runSession(page, block);
      else if (block.title) writeFileSync(join(page.folder, block.title), block.code);
      else expect(parseYaml(block.code)).toBeTypeOf('object');
    });
  }
});
