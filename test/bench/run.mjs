// npm run bench [-- stream decode encode mainframe ach payments tables queries edits shapes ways memory]
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { edits } from './edits.mjs';
import { payments } from './payments.mjs';
import { shapes, ways } from './shapes.mjs';
import { memory, queries, tables } from './tables.mjs';
import { accountRecords, achLines, payrollLines, writeLines } from './workload.mjs';

const [ROUNDS, RUNS] = [3, 5];
const folder = mkdtempSync(join(tmpdir(), 'fwf-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const saved = (lines) => {
  const path = join(folder, 'input.txt');
  writeLines(path, lines);
  return path;
};

const node = (...options) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, options, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr };
};

const time = (job, contender, path, runs = RUNS) =>
  JSON.parse(node('--expose-gc', join(import.meta.dirname, 'contend.mjs'), job, contender, path, runs).stdout);

/** Each one's best process. They take turns, so that a slow spell of the machine falls on all. */
const race = (...entries) => {
  const rounds = Array.from({ length: ROUNDS }, () => entries.map((entry) => time(...entry)));
  return entries.map((_, i) => {
    const own = rounds.map((round) => round[i]);
    const least = (key) => Math.min(...own.map((result) => result[key]));
    return { ...own[0], first: least('first'), median: least('median') };
  });
};

const ms = (milliseconds) => `${Math.round(milliseconds)} ms`;
const times = (ratio) => `${ratio.toFixed(1)}x`;

const compare = (job, title, peerName, lines) => {
  const path = saved(lines);
  const [ours, peer] = race([job, 'ours', path], [job, 'peer', path]);
  if (ours.digest !== peer.digest) throw new Error(`${title}: the results differ`);
  const first = `${times(peer.first / ours.first)} on the first run`;
  console.log(
    `${title}: ${ms(ours.median)}; ${peerName} ${ms(peer.median)}; ${times(peer.median / ours.median)} (${first})`,
  );
  return { path, ours };
};

const payroll = (job, title, peerName, rows) => {
  const { path, ours } = compare(job, title, peerName, payrollLines(rows));
  const against = (label, { median }) =>
    console.log(`  ${label}: ${ms(median)}, ${times(median / ours.median)} the time`);
  const interpreted = time(job, 'interpreter', path, 1);
  if (interpreted.digest !== ours.digest) throw new Error(`${title}: the interpreter's result differs`);
  against('without generated code', interpreted);
  against('with accents', ...race([job, 'ours', saved(payrollLines(rows, { accents: true }))]));
  const stripped = [...payrollLines(rows)].map((line) => line.trimEnd());
  if (job !== 'encode') against('with trailing blanks stripped', ...race([job, 'ours', saved(stripped)]));
  if (job === 'stream') against('every line bad', time(job, 'ours', saved(payrollLines(rows, { bad: true })), 1));
};

const mainframe = (rows) => {
  const [path, bytes, hash] = [join(folder, 'accounts.dat'), Buffer.alloc(100 * rows), createHash('sha1')];
  let at = 0;
  for (const { hex, value } of accountRecords(rows)) {
    at += bytes.write(hex, at, 'hex');
    hash.update(JSON.stringify(value));
  }
  writeFileSync(path, bytes);
  const lines = saved(payrollLines(rows));
  const [binary, text] = race(['mainframe', 'ours', path], ['stream', 'ours', lines]);
  if (binary.digest !== `${rows} ${hash.digest('hex')}`)
    throw new Error('mainframe: other values were read than were written');
  const [ours, payroll] = [at / binary.median / 1000, statSync(lines).size / text.median / 1000];
  console.log(
    `stream 1M EBCDIC records: ${ms(binary.median)}, ${ours.toFixed(0)} MB/s; ${(ours / payroll).toFixed(2)} of the payroll's ${payroll.toFixed(0)} MB/s`,
  );
};

const JOBS = {
  stream: () => payroll('stream', 'stream 1M rows', '@evologi/fixed-width', 1_000_000),
  decode: () => payroll('decode', 'decode 300k rows', 'fixy', 300_000),
  encode: () => payroll('encode', 'encode 300k rows', '@evologi/fixed-width', 300_000),
  mainframe: () => mainframe(1_000_000),
  ach: () => compare('ach', 'decode 100k ACH entries', '@midlandsbank/node-nacha', achLines(100_000)),
  payments: () => payments(folder, 300_000),
  tables: () => tables(folder, 1_000_000),
  queries: () => queries(folder, 1_000_000),
  edits: () => edits(folder, 1_000_000),
  shapes: () => shapes(folder, (process.env.MB ?? 200) * 1e6),
  ways: () => ways(folder, (process.env.MB ?? 100) * 1e6),
  memory: () => memory(folder, 500_000),
};

console.log(
  `Node ${process.version}, ${cpus().length} x ${cpus()[0].model}; median of ${RUNS} runs, best of ${ROUNDS} processes`,
);
for (const job of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) JOBS[job]();
