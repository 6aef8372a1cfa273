// Prints the seconds that it takes to stream a file as values: node batches.mjs LAYOUT FILE
import { createReadStream, readFileSync } from 'node:fs';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { parseLayout } from 'fixed-width-ts/spec';

const [name, path] = process.argv.slice(2);
const layout = name === 'nacha' ? nacha : parseLayout(readFileSync(name, 'utf8')).right;

const start = performance.now();
for await (const batch of layout.decodeBatches(createReadStream(path)))
  for (const { left } of batch) if (left) throw new Error(JSON.stringify(left));
console.log((performance.now() - start) / 1000);
