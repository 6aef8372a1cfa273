// `fwf decode --to csv` on each shape of file: against Polars and ClickHouse if they can cut it, else against the payroll.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FLAT_SHAPES, OTHER_SHAPES } from './shape-files.mjs';
import { COMMAND, seconds } from './tables.mjs';
import { achLines, writeLines } from './workload.mjs';

const TRIES = 3;
const PEERS = ['Polars', 'ClickHouse'];

/** The peers are large, so they are installed only for this, unless PYTHON names an interpreter that has them. */
const pythonIn = (folder) => {
  if (process.env.PYTHON) return process.env.PYTHON;
  execFileSync('python3', ['-m', 'venv', join(folder, 'venv')]);
  execFileSync(join(folder, 'venv/bin/pip'), ['install', '--quiet', 'polars==2.2.0', 'chdb==4.6.0']);
  return join(folder, 'venv/bin/python');
};

const columnsOf = (fields) =>
  fields.flatMap((field) => (field.repeat ? Array(field.repeat).fill(columnsOf(field.fields)).flat() : field));

/** The last rows, with each number and each empty cell in one spelling. */
const tailOf = (path) =>
  readFileSync(path)
    .subarray(-100_000)
    .toString()
    .split('\n')
    .slice(-20)
    .map((row) =>
      row
        .replace(/"|\\N/g, '')
        .split(',')
        .map((cell) => (cell === '' || isNaN(cell) ? cell : Number(cell))),
    );

/** The least that each gives, taken in turn so that a slow spell of the machine falls on all. */
const least = (runs) => {
  const rounds = Array.from({ length: TRIES }, () => runs.map((run) => run()));
  return runs.map((_, i) => Math.min(...rounds.map((round) => round[i])));
};

/** Writes the file and its layout, and gives the arguments that follow `fwf decode`. */
const savedAs = (path, { layout, block, flags = [] }, bytes) => {
  const records = block();
  writeFileSync(`${path}.json`, JSON.stringify(layout));
  writeFileSync(path, '');
  for (let written = 0; written < bytes; written += records.length) appendFileSync(path, records);
  return [`${path}.json`, path, ...flags];
};

const savedAch = (path, bytes) => {
  // Its total must fit twelve digits.
  writeLines(path, achLines(1000 * Math.min(3000, Math.round(bytes / 95_000))));
  return ['nacha', path, '--section', 'batches.ppd.entries'];
};

const timed =
  (...args) =>
  () =>
    seconds(() => execFileSync(process.execPath, [COMMAND, ...args], { stdio: 'ignore' }));

export const shapes = (folder, size) => {
  const [python, at] = [pythonIn(folder), (name) => join(folder, name)];
  const saved = (name, shape, bytes = size) => savedAs(at(name), shape, bytes);
  const ours = (args, threads = '1') => timed('decode', ...args, '--threads', threads, '-o', at('ours.csv'));
  const theirs =
    (peer, [, data]) =>
    () =>
      Number(
        execFileSync(python, [
          join(import.meta.dirname, 'engines.py'),
          peer,
          at('columns.json'),
          data,
          at(`${peer}.csv`),
        ]),
      );

  for (const [name, shape] of Object.entries(FLAT_SHAPES)) {
    const args = saved('shape', shape);
    writeFileSync(at('columns.json'), JSON.stringify(columnsOf(shape.layout.fields)));
    const [own, ...peers] = least([ours(args), ...PEERS.map((peer) => theirs(peer, args))]);
    for (const peer of PEERS)
      assert.deepEqual(tailOf(at('ours.csv')), tailOf(at(`${peer}.csv`)), `${name}: ${peer} differs`);
    const others = PEERS.map((peer, i) => `${peer} ${peers[i].toFixed(2)} s`).join(', ');
    console.log(`${name}: ${own.toFixed(2)} s; ${others}; ${(Math.min(...peers) / own).toFixed(2)}x`);
  }

  const payroll = saved('payroll', FLAT_SHAPES.payroll);
  const costOf = (name, args) => {
    const [own, usual] = least([ours(args), ours(payroll)]);
    const cost = (own / statSync(args[1]).size / usual) * statSync(payroll[1]).size;
    console.log(`${name}: ${own.toFixed(2)} s; ${cost.toFixed(2)}x the payroll's cost for each byte`);
  };
  for (const [name, shape] of Object.entries(OTHER_SHAPES)) costOf(name, saved('shape', shape));
  costOf('ACH entries', savedAch(at('shape'), size));

  for (const name of ['payroll', 'survey, 500 columns']) {
    const large = saved('shape', FLAT_SHAPES[name], 500e6);
    const [one, two] = least([ours(large), ours(large, '2')]);
    console.log(
      `500 MB of ${name}: ${one.toFixed(2)} s on one thread, ${two.toFixed(2)} s on two; ${(one / two).toFixed(2)}x`,
    );
  }
};

/** The seconds that `decodeBatches` takes over a file, in a process of its own. */
const batches =
  ([layout, data]) =>
  () =>
    Number(execFileSync(process.execPath, [join(import.meta.dirname, 'batches.mjs'), layout, data]));

/** Each shape by the other ways out and in, as its cost for each byte against the payroll's by the same way. */
export const ways = (folder, size) => {
  const at = (name) => join(folder, name);
  const costsOf = (args) => {
    const [layout, data, ...flags] = args;
    const to = (extension) => timed('decode', ...args, '--threads', '1', '-o', at(`ours.${extension}`));
    const runs = { 'JSON Lines': to('jsonl'), Arrow: to('arrows'), decodeBatches: batches(args) };
    // The rows of one section are not the whole file.
    if (flags.length === 0) {
      to('csv')();
      runs['from CSV'] = timed('encode', layout, at('ours.csv'), '-o', at('back'));
    }
    const times = least(Object.values(runs));
    return Object.keys(runs).map((way, i) => [way, (times[i] / statSync(data).size) * size]);
  };
  const { payroll, ...others } = { ...FLAT_SHAPES, ...OTHER_SHAPES };
  const usual = new Map(costsOf(savedAs(at('shape'), payroll, size)));
  console.log(`payroll: ${[...usual].map(([way, time]) => `${way} ${time.toFixed(2)} s`).join(', ')}`);
  const show = (name, args) =>
    console.log(
      `${name}: ${costsOf(args)
        .map(([way, time]) => `${way} ${(time / usual.get(way)).toFixed(1)}x`)
        .join(', ')}`,
    );
  for (const [name, shape] of Object.entries(others)) show(name, savedAs(at('shape'), shape, size));
  show('ACH entries', savedAch(at('shape'), size));
};
