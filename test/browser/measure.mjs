// How long a page of 100,000 lines takes to make and to open, and how smoothly it scrolls. Needs a build.
/* global document, requestAnimationFrame */
import * as F from 'fixed-width-ts';
import { inspect } from 'fixed-width-ts/inspect';
import { startChromium } from './chromium.mjs';

const LINES = 100_000;
const RUNS = 3;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Amounts and names by turns, with different values on every line. */
const fileOf = (width, pairs) => {
  const nameWidth = Math.floor(width / pairs) - 10;
  const fields = Array.from({ length: pairs }, (_, i) => [
    [`amount${i}`, F.decimal(10, { scale: 2 })],
    [`name${i}`, F.text(nameWidth)],
  ]);
  const pair = (line, i) => String(line * 7919 + i).padStart(10, '0') + `N ${line}`.padEnd(nameWidth);
  const lines = Array.from({ length: LINES }, (_, line) =>
    fields
      .map((_, i) => pair(line, i))
      .join('')
      .padEnd(width),
  );
  return { layout: F.layout(F.many(F.record(Object.fromEntries(fields.flat()), { width, gaps: true }))), lines };
};

/** The milliseconds between frames, at three rows a frame. */
const scroll = async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const gaps = [];
  for (let last = await frame(); gaps.length < 300;) {
    document.getElementById('grid').scrollTop += 66;
    const now = await frame();
    gaps.push(now - last);
    last = now;
  }
  return gaps.sort((a, b) => a - b);
};

const browser = await startChromium();

const measure = async (name, layout, lines) => {
  const input = Buffer.from(lines.join('\n'));
  const started = performance.now();
  const html = inspect(layout, input);
  const making = performance.now() - started;
  const url = browser.save('page.html', html);
  const openings = [];
  let gaps;
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    await page.goto(url);
    await page.getByRole('gridcell').first().waitFor();
    openings.push(await page.evaluate(() => new Promise(requestAnimationFrame).then(() => performance.now())));
    gaps ??= await page.evaluate(scroll);
    await page.close();
  }
  const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
  const frames = `${median(gaps).toFixed(0)} ms a frame (95th percentile ${gaps[284].toFixed(0)})`;
  console.log(
    `${name}: made in ${seconds(making)}, ${(html.length / 1e6).toFixed(0)} MB, open in ${seconds(median(openings))}, ${frames}`,
  );
};

try {
  const narrow = fileOf(94, 5);
  await measure('94 columns, 10 fields', narrow.layout, narrow.lines);
  await measure(
    'the same, an error on every line',
    narrow.layout,
    narrow.lines.map((line) => `x${line.slice(1)}`),
  );
  const wide = fileOf(750, 15);
  await measure('750 columns, 30 fields', wide.layout, wide.lines);
} finally {
  await browser.close();
}
