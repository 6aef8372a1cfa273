// Runs one contender in a process of its own: node contend.mjs JOB CONTENDER FILE RUNS
import { CONTENDERS } from './contenders.mjs';

const [job, contender, path, runs] = process.argv.slice(2);
const { run, digest } = await CONTENDERS[job][contender](path);

/** Only the last run's result leaves this function, so no run pays for keeping the one before it. */
const timed = async (last) => {
  globalThis.gc();
  const start = performance.now();
  const result = await run();
  return { time: performance.now() - start, digest: last ? await digest(result) : undefined };
};

const results = [];
for (let left = Number(runs); left > 0; left--) results.push(await timed(left === 1));
const times = results.map(({ time }) => time);
const median = times.toSorted((a, b) => a - b)[times.length >> 1];
console.log(JSON.stringify({ first: times[0], median, digest: results.at(-1).digest }));
