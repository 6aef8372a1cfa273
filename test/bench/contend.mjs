// Runs one contender in a process of its own: node contend.mjs JOB CONTENDER FILE RUNS
import { CONTENDERS } from './contenders.mjs';

const [job, contender, path, runs] = process.argv.slice(2);
const { run, digest } = await CONTENDERS[job][contender](path);

const times = [];
let result;
for (let left = Number(runs); left > 0; left--) {
  result = undefined;
  globalThis.gc?.();
  const start = performance.now();
  result = await run();
  times.push(performance.now() - start);
}
const median = times.toSorted((a, b) => a - b)[times.length >> 1];
console.log(JSON.stringify({ first: times[0], median, digest: await digest(result) }));
