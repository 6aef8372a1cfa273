import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import * as F from 'fixed-width-ts';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { FILE_FLAGS, flagsOf, VERBS } from '../../../src/hosts/cli/verbs.js';
import { FILE_OPTIONS } from '../../../src/engine/settings/options.js';
import { complaint, file, flat, fwf, ledger, LEDGER, people, printed, scratch, sink } from '../../support/command.js';

const PEOPLE = '01Ann  \n02Bo   \n';
const ROWS = '{"id":1,"name":"Ann"}\n{"id":2,"name":"Bo"}\n';

describe('arguments', () => {
  test('help names every command, and each command every flag', async () => {
    const overall = await printed(['--help']);
    for (const [verb, about] of Object.entries(VERBS)) {
      expect(overall).toContain(`  ${verb} `);
      const [help, full] = [await printed([verb, '-h']), await printed([verb, '--help-all'])];
      expect(await printed(['help', verb])).toBe(help);
      expect(Object.assign({}, ...Object.values(JSON.parse(await printed(['help', verb, '--json']))))).toEqual(
        flagsOf(about),
      );
      for (const flag of Object.keys(flagsOf(about))) expect(full).toContain(`--${flag}`);
    }
  });

  test('a flag that is too long for its column has its meaning on the next line', async () => {
    expect(await printed(['check', '--help-all'])).toMatch(/^ {2}--framing \S+\n {33}\w/m);
  });

  test('the version is the package’s', async () => {
    expect(await printed(['--version'])).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  });

  test.each([
    [[], 'no command given'],
    [['decdoe', people], 'unknown command "decdoe"; did you mean "decode"?'],
    [['--json', 'check'], 'the command comes before --json'],
    [['decode'], 'decode needs a layout'],
    [['decode', people, '--skiplines', '1'], 'unknown flag --skiplines; did you mean --skip-lines?'],
    [['decode', people, '--constructor'], 'unknown flag --constructor'],
    [['decode', people, '--from', 'csv'], '--from belongs to encode, not to decode'],
    [['decode', people, '--to'], '--to needs a value'],
    [['decode', people, '-o', '--keep-going'], '-o needs a value'],
    [['check', people, '--json=no'], '--json takes no value'],
    [['decode', people, '--to', 'cvs'], 'did you mean "csv"?'],
    [['decode', people, 'a.txt', 'b.json'], 'to write to a file, use -o'],
    [['decode', people, '--skip-lines', '1.5'], '--skip-lines takes a whole number of at least 0, not "1.5"'],
    [['decode', people, '--encoding', 'windows1252'], 'did you mean "windows-1252"?'],
    [['encode', people, '--line-ending', 'crfl'], 'use lf, crlf or cr'],
    [['encode', people, '--line-ending', 'unx'], 'use lf, crlf or cr'],
    [['encode', people, '--line-ending', 'mac'], 'the lineEnding cannot be "mac"'],
    [['encode', people, '--blocking', '10'], 'such as 10:9'],
    [['decode', people, '--delimiter', ';'], '--delimiter is for CSV; add --to csv'],
    [['decode', ledger, '--ignore', 'foot.cuont'], 'did you mean "foot.count"?'],
    [['decode', ledger, '--section', 'bdoy'], 'did you mean "body"?'],
    [['decode', ledger, '--section', 'body.pay'], 'is a field; its section is "body"'],
    [['decode', ledger, '--to', 'csv'], 'add --section with "body", "head" or "foot"'],
    [['decode', ledger, '--keep-going'], 'or use --to jsonl'],
    [['encode', ledger, '--with', '{}'], 'name that section with --section'],
    [['decode', 'nahca'], 'did you mean "nacha"?'],
    [['decode', 'absent.yaml'], 'cannot read the layout absent.yaml: no such file'],
    [['check', people, 'absent.txt'], 'cannot read absent.txt: no such file or directory'],
    [['check', people, scratch], 'it is a folder'],
    [
      ['decode', people, '-o', join(scratch, 'absent', 'out')],
      `cannot write ${join(scratch, 'absent', 'out')}: no such`,
    ],
  ])('exit 2: %# %s', async (args, message) => {
    expect(await complaint(args, '', 2)).toContain(message);
  });

  test.each([
    ['check', 'yaml', 'fields: [{ name: v, widht: 3 }]', 'line 1, columns 21-25, fields.0.widht: field "v"'],
    ['check', 'cpy', '01 A. 05 B PIC Q.', 'line 1: B has'],
    ['import', 'sas', 'INPUT a 1-x;', 'line 1: cannot'],
  ])('%s names a .%s file before the place of its fault', async (verb, extension, text, place) => {
    const path = file(text, extension);
    expect(await complaint([verb, path], '', 2)).toContain(`\n${path}: error[bad-layout] ${place}`);
  });

  test('a fault in a member of a copybook names the member first', async () => {
    const member = file('05 B PIC Q.', 'cpy');
    const path = file(`01 A. COPY "${basename(member)}".`, 'cpy');
    expect(await complaint(['check', path], '', 2)).toContain(`\n${member}: error[bad-layout] line 1: B has`);
  });

  test.each([
    ['throw new Error("boom")', 'boom'],
    ['export default {', 'cannot load'],
    ['export default 3', 'is 3; add "export default layout(...)"'],
    ['export default { layer: "record" }', 'is a record'],
    ['export const pay = { layer: "layout", description: {}, options: {} }', 'add "export default pay"'],
  ])('a module of %s', async (source, message) => {
    const said = await complaint(['check', file(source, 'mjs')], '', 2);
    expect(said).toContain(message);
    expect(said.trimEnd()).not.toContain('\n');
  });
});

describe('file options', () => {
  test('each has a flag', () => {
    const kebab = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const flagged = Object.keys(FILE_FLAGS).map((flag) => flag.replace(/^no-/, ''));
    expect(new Set(flagged)).toEqual(new Set(Object.keys(FILE_OPTIONS).map(kebab)));
  });

  test.each([
    [['--line-ending', 'CRLF', '--no-final-line-ending'], '01Ann  \r\n02Bo   '],
    [['--line-ending', '~\\n'], '01Ann  ~\n02Bo   ~\n'],
    [['--framing', 'fixed'], '01Ann  02Bo   '],
    [['--heading', 'STAFF', '--heading=-----'], `STAFF\n-----\n${PEOPLE}`],
    [['--blocking', '3:9'], `${PEOPLE}9999999\n`],
    [['--record-length', '10'], '01Ann    \n02Bo     \n'],
    [['--no-compile'], PEOPLE],
  ])('%j, both ways', async (flags, text) => {
    expect(await printed(['encode', people, '--from', 'jsonl', ...flags], ROWS)).toBe(text);
    expect(await printed(['decode', people, '--to', 'jsonl', ...flags], text)).toBe(ROWS);
  });

  test.each([
    [['--skip-lines', '1'], `IDNAME\n${PEOPLE}`],
    [['--long-lines', 'ignore'], '01Ann  more\n02Bo\n'],
    [['--encoding', 'cp037', '--framing', 'fixed'], Buffer.from('f0f1c195954040f0f2c296404040', 'hex')],
  ])('%j is needed to read', async (flags, input) => {
    await complaint(['decode', people], input);
    expect(await printed(['decode', people, '--to', 'jsonl', ...flags], input)).toBe(ROWS);
  });

  test('limits and units', async () => {
    expect(await complaint(['decode', people, '--short-lines', 'error'], '01A\n')).toContain('short-line');
    expect(await complaint(['decode', people, '--max-line-length', '8'], '01Ann       \n')).toContain('line-limit');
    expect(await printed(['encode', people, '--unit', 'byte'], '[{"id":1,"name":"Åsa"}]')).toBe('01Åsa \n');
    expect(await complaint(['encode', people, '--skip-lines', '1'], '[]')).toContain('missing-heading');
  });

  test('--ignore repeats and takes commas', async () => {
    const wrong = LEDGER.replace('T02001250', 'T03001251');
    expect((await fwf(['check', ledger, '--ignore', 'foot.count'], wrong)).status).toBe(1);
    await printed(['check', ledger, '--ignore', 'foot.count,foot.total'], wrong);
    await printed(['check', ledger, '--ignore', 'foot.count', '--ignore', 'foot.total'], wrong);
  });
});

describe('check', () => {
  test('draws each issue under its line', async () => {
    const { status, out, err } = await fwf(['check', people, '-'], '01Ann\n0xBo\n');
    expect([status, out]).toEqual([1, 'failed: 2 records, 1 error\n']);
    expect(err).toMatch(/^error\[bad-number\] line 2, columns 1-2, 1\.id: .*\n {2}2 \| 0xBo\n {4}\| \^\^\n$/);
  });

  test('warnings go to standard error, and the exit is 0', async () => {
    const layout = flat({ id: F.integer(1), gap: F.filler(1) });
    expect(await fwf(['check', layout], '1x\n')).toMatchObject({ status: 0, out: 'ok: 1 record, 1 warning\n' });
    const { status, out, err } = await fwf(['decode', layout, '--to', 'jsonl'], '1x\n');
    expect([status, out]).toEqual([0, '{"id":1}\n']);
    expect(err).toContain('warning[filler-data]');
  });

  test('--json keeps the first issues, and counts every record', async () => {
    const { status, out, err } = await fwf(['check', people, '--json', '--max-issues', '2'], '\nxxA\n'.repeat(5));
    const report = JSON.parse(out);
    expect([status, err, report.ok, report.records]).toEqual([1, '', false, 5]);
    expect(report.issues.map(({ line, code }) => `${line}:${code}`)).toEqual([
      '2:bad-number',
      '4:bad-number',
      'undefined:more-issues',
    ]);
    expect(Object.keys(report.issues[1]).join()).toBe('code,severity,message,path,line,columns,expected,found');
    expect(JSON.parse(await printed(['check', people, '--json'], PEOPLE))).toEqual({
      ok: true,
      records: 2,
      issues: [],
    });
  });

  test('--round-trip makes a change an error', async () => {
    await printed(['check', people], ' 1Ann\n');
    await printed(['check', people, '--round-trip'], PEOPLE);
    const { status, err } = await fwf(['check', people, '--round-trip'], ' 1Ann\n');
    expect(status).toBe(1);
    expect(err).toContain('" 1" would be written as "01"\n  1 |  1Ann\n');
  });

  test('--round-trip sees the lines that a map of a section would drop', async () => {
    const rows = F.many(F.record({ n: F.integer(2) }));
    vi.stubGlobal(
      'firstOnly',
      F.layout(
        F.imap(
          (all) => all,
          (all) => all.slice(0, 1),
        )(rows),
      ),
    );
    const layout = file('export default globalThis.firstOnly;', 'mjs');
    expect(await printed(['check', layout, '--round-trip'], '01\n')).toBe('ok: 1 record\n');
    const { status, err } = await fwf(['check', layout, '--round-trip'], '01\n02\n');
    vi.unstubAllGlobals();
    expect(status).toBe(1);
    expect(err).toContain('this line and those after it would be lost\n  2 | 02\n');
  });

  test('reads gzip, and damaged gzip is exit 2', async () => {
    const packed = gzipSync(PEOPLE);
    expect(await printed(['check', people, file(packed, 'gz')])).toBe('ok: 2 records\n');
    expect(await complaint(['check', people], packed.subarray(0, -6), 2)).toContain('cannot read standard input');
  });
});

describe('output', () => {
  test('a failed run leaves OUT as it was, and nothing beside it', async () => {
    const folder = join(scratch, 'kept');
    mkdirSync(folder);
    const out = join(folder, 'out.jsonl');
    await printed(['decode', people, '-o', out], PEOPLE);
    await complaint(['decode', people, '-o', out], `${PEOPLE.repeat(20_000)}xxEve\n`);
    await complaint(['decode', people, 'absent.txt', '-o', out], '', 2);
    expect([readdirSync(folder), readFileSync(out, 'utf8')]).toEqual([['out.jsonl'], ROWS]);
  });

  test('--keep-going writes the good rows and exits 1', async () => {
    const out = file('old', 'jsonl');
    await complaint(['decode', people, '--keep-going', '-o', out], '01Ann\nxxEve\n02Bo\n');
    expect(readFileSync(out, 'utf8')).toBe(ROWS);
  });

  test('OUT may be the input, unless rows would be lost', async () => {
    const path = file(PEOPLE.repeat(10_000));
    expect(await complaint(['decode', people, path, '--keep-going', '-o', path], '', 2)).toContain('another name');
    await printed(['decode', people, path, '--to', 'jsonl', '-o', path]);
    expect(readFileSync(path, 'utf8')).toBe(ROWS.repeat(10_000));
  });

  const failing = (code) =>
    new Writable({ write: (_, __, done) => done(Object.assign(new Error('no space'), { code })) }).on(
      'error',
      () => {},
    );

  test.each([
    ['decode', '--to', 'jsonl', '', PEOPLE],
    ['decode', '--to', 'json', '', PEOPLE],
    ['decode', '--to', 'csv', '', PEOPLE],
    ['encode', '--from', 'jsonl', '', ROWS],
    ['encode', '--from', 'csv', 'id,name\n', '1,Ann\n2,Bo\n'],
  ])('%s %s %s streams an endless input until the pipe closes', async (verb, flag, format, head, rows) => {
    let closed = false;
    async function* endless() {
      try {
        for (yield Buffer.from(head); ;) yield Buffer.from(rows.repeat(2000));
      } finally {
        closed = true;
      }
    }
    const { status, err } = await fwf([verb, people, flag, format], endless(), { stdout: failing('EPIPE') });
    expect([status, err, closed]).toEqual([0, '', true]);
  });

  test('reading waits for a slow consumer', async () => {
    let [writing, overtaken, writes] = [false, false, 0];
    async function* input() {
      for (let i = 0; i < 40; i++) {
        overtaken ||= writing && writes > 1;
        yield Buffer.from(PEOPLE.repeat(2000));
      }
    }
    const write = (_, __, done) => {
      [writing, writes] = [true, writes + 1];
      setImmediate(() => ((writing = false), done()));
    };
    await fwf(['decode', people, '--to', 'jsonl'], input(), { stdout: new Writable({ write }) });
    expect([overtaken, writes > 2]).toEqual([false, true]);
  });

  test('any other failure to write is exit 2', async () => {
    const { status, err } = await fwf(['decode', people], PEOPLE, { stdout: failing('ENOSPC') });
    expect([status, err]).toEqual([2, 'fwf: cannot write to standard output: no space\n']);
  });
});

describe('progress', () => {
  afterEach(() => vi.useRealTimers());

  const checked = async (seconds, isTTY) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    async function* input() {
      yield Buffer.from(PEOPLE);
      vi.setSystemTime(Date.now() + 1000 * seconds);
      yield Buffer.from(PEOPLE.repeat(12_500));
    }
    return (await fwf(['check', people], input(), { stderr: sink({ isTTY }) })).err;
  };

  test('shows on a terminal, for a long run only, and is wiped', async () => {
    expect(await checked(5, true)).toBe('\r\x1b[Kread 0.2 MB\r\x1b[K');
    expect(await checked(1, true)).toBe('');
    expect(await checked(5, false)).toBe('');
  });
});
