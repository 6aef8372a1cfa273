// Whole processes of fwf against DuckDB, which is large and so is installed only for this.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAYROLL_COLUMNS, payrollLines, writeLines } from './workload.mjs';

const TRIES = 5;
export const COMMAND = join(import.meta.dirname, '../../dist/esm/src/cli/main.js');
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

const node = (...options) => execFileSync(process.execPath, options, { encoding: 'utf8' });

/** The peak resident memory of a Node process, in megabytes. */
export const peakOf = (...options) =>
  Math.round(
    node('--import', REPORT_PEAK, ...options)
      .trim()
      .split('\n')
      .at(-1) / 1024,
  );

/** What earlier runs left in the page cache is written out first, or the next to sync its file would pay for it. */
export const seconds = (run) => {
  spawnSync('sync');
  const start = performance.now();
  run();
  return (performance.now() - start) / 1000;
};

/** The best of each, taken in turn so that a slow spell of the machine falls on both. */
export const race = (...runs) => {
  const rounds = Array.from({ length: TRIES }, () => runs.map(seconds));
  return runs.map((_, i) => Math.min(...rounds.map((round) => round[i])));
};

const hashOf = (path) => createHash('sha1').update(readFileSync(path)).digest('hex');

export const layoutIn = (folder) => {
  const fields = PAYROLL_COLUMNS.map((column) => (column.type === 'date' ? { ...column, format: 'YYYYMMDD' } : column));
  writeFileSync(join(folder, 'payroll.json'), JSON.stringify({ fields }));
  return join(folder, 'payroll.json');
};

const cuts = () => {
  let next = 1;
  return PAYROLL_COLUMNS.map(({ name, width, type }) => {
    const slice = `substr(line, ${(next += width) - width}, ${width})`;
    const typed = {
      integer: `${slice}::${width > 9 ? 'bigint' : 'integer'}`,
      date: `strptime(${slice}, '%Y%m%d')::date`,
      digits: slice,
    };
    return `${typed[type] ?? `rtrim(${slice})`} as "${name}"`;
  });
};

/** Gives a function that runs one statement in a process of its own, and prints its rows. */
const duckDbIn = (folder) => {
  execFileSync('npm', ['install', '--silent', '--prefix', folder, '@duckdb/node-api']);
  const script = join(folder, 'duckdb.mjs');
  writeFileSync(
    script,
    `import { DuckDBInstance } from '@duckdb/node-api';
     const database = await DuckDBInstance.create(':memory:', { threads: process.argv[2] });
     console.log(String((await (await database.connect()).runAndReadAll(process.argv[3])).getRows()));`,
  );
  return (threads, statement) => node(script, String(threads), statement).trim();
};

const READERS = { csv: 'read_csv', jsonl: 'read_json', parquet: 'read_parquet' };

export const tables = (folder, rows) => {
  const [layout, data, duckDb] = [layoutIn(folder), join(folder, 'payroll.txt'), duckDbIn(folder)];
  writeLines(data, payrollLines(rows));
  const lines = `read_csv('${data}', columns = { line: 'varchar' }, header = false, delim = '', quote = '', auto_detect = false)`;
  const ours = (to, threads) => () =>
    node(COMMAND, 'decode', layout, data, '--threads', threads, '-o', join(folder, `ours.${to}`));
  const theirs = (to, threads) => () =>
    duckDb(
      threads,
      `copy (select ${cuts()} from ${lines}) to '${folder}/theirs.${to}' (format ${to.replace('jsonl', 'json')})`,
    );
  const print = (title, [own, peer]) =>
    console.log(`${title}: ${own.toFixed(2)} s; DuckDB ${peer.toFixed(2)} s; ${(peer / own).toFixed(1)}x`);
  for (const [to, threads] of [
    ['csv', 1],
    ['csv', 2],
    ['jsonl', 1],
    ['parquet', 1],
    ['parquet', 2],
  ]) {
    print(`to ${to}, ${threads} thread(s)`, race(ours(to, threads), theirs(to, threads)));
    // DuckDB quotes an empty cell of a CSV, which would otherwise read as null.
    const cells = PAYROLL_COLUMNS.map(({ name }) => `coalesce("${name}"::varchar, '')`);
    const digest = (who) =>
      duckDb(2, `select count(*), sum(hash(${cells})) from ${READERS[to]}('${folder}/${who}.${to}')`);
    if (digest('ours') !== digest('theirs')) throw new Error(`to ${to}: the results differ`);
  }
  const back = () => node(COMMAND, 'encode', layout, join(folder, 'ours.csv'), '-o', join(folder, 'back.txt'));
  print('from csv, against writing it', race(back, theirs('csv', 1)));
  if (hashOf(join(folder, 'back.txt')) !== hashOf(data)) throw new Error('from csv: another file was written');
  console.log(`to arrow, 1 thread: ${race(ours('arrows', 1))[0].toFixed(2)} s`);
};

/** Peak resident memory, at so many rows and at ten times as many. */
export const memory = (folder, rows) => {
  const [layout, data] = [layoutIn(folder), join(folder, 'payroll.txt')];
  const decode = (to) => ['decode', layout, data, '--threads', '1', '-o', join(folder, `out.${to}`)];
  const jobs = {
    check: ['check', layout, data],
    'to csv': decode('csv'),
    'to jsonl': decode('jsonl'),
    'to parquet': decode('parquet'),
  };
  const [small, large] = [rows, 10 * rows].map((count) => {
    writeLines(data, payrollLines(count));
    return Object.values(jobs).map((args) => peakOf(COMMAND, ...args));
  });
  Object.keys(jobs).forEach((name, i) =>
    console.log(`peak of ${name}: ${small[i]} MB on ${rows} rows, ${large[i]} MB on ${10 * rows}`),
  );
};

/** What `--select` saves on a wide record, and what `--tables` costs beside one table of the same rows. */
export const queries = (folder, rows) => {
  const path = (name) => join(folder, name);
  const decoding =
    (name, ...flags) =>
    () =>
      node(COMMAND, 'decode', path(`${name}.json`), path(`${name}.txt`), '--threads', '1', ...flags);
  const show = (title, [one, other], against) =>
    console.log(
      `${title}: ${one.toFixed(2)} s; ${against}: ${other.toFixed(2)} s; ${(one / other).toFixed(2)} of the time`,
    );

  const fields = Array.from({ length: 500 }, (_, i) => ({ name: `f${i}`, width: 4, type: i % 2 ? 'text' : 'integer' }));
  const wide = (row) => fields.map((_, i) => String(1000 + ((row * 31 + i * 7) % 9000))).join('');
  writeFileSync(path('wide.json'), JSON.stringify({ fields }));
  writeFileSync(
    path('wide.txt'),
    Array.from({ length: 1000 }, (_, row) => `${wide(row)}\n`)
      .join('')
      .repeat(Math.ceil(rows / 5000)),
  );
  const all = decoding('wide', '-o', path('all.csv'));
  show('two columns of 500', race(decoding('wide', '--select', 'f2,f401', '-o', path('two.csv')), all), 'all');

  layoutIn(folder);
  writeLines(path('payroll.txt'), payrollLines(rows));
  const tablesRun = decoding('payroll', '--tables', '--to', 'csv', '-o', path('tables'));
  show('--tables', race(tablesRun, decoding('payroll', '-o', path('one.csv'))), 'one table');
};
