import { inspect } from 'fixed-width-ts/inspect';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { startChromium } from './chromium.mjs';

/** Gives a test file a browser. Any error, policy violation, dialog or request in a page fails its test. */
export const useChromium = () => {
  let browser;
  const pages = [];
  const troubles = [];
  beforeAll(async () => void (browser = await startChromium()));
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.close();
    expect(troubles.splice(0)).toEqual([]);
  });
  const open = async (html, { hash = '', tolerate = /(?!)/, ...options } = {}) => {
    const page = await browser.newPage(options);
    const url = browser.save('page.html', html);
    const note = (text) => tolerate.test(text) || troubles.push(text);
    page.on('pageerror', (error) => note(error.message));
    page.on('console', (message) => note(message.text()));
    page.on('dialog', (dialog) => note(dialog.message()) && dialog.dismiss());
    page.on('request', (request) => request.url().startsWith(url) || note(request.url()));
    page.setDefaultTimeout(20_000);
    pages.push(page);
    await page.goto(url + hash);
    return page;
  };
  return { open, show: (layout, input, options?) => open(inspect(layout, input), options) };
};

/** The field panel: its heading as `name`, and each fact under its term. */
export const detailsOf = (page) =>
  page.locator('#details').evaluate((panel) => ({
    name: panel.querySelector('h3').textContent,
    notes: [...panel.querySelectorAll('.note')].map((note) => note.textContent),
    ...Object.fromEntries(
      [...panel.querySelectorAll('dt')].map((term) => [term.textContent, term.nextSibling.textContent]),
    ),
  }));

/** Types in the jump box and gives its answer. */
export const jump = async (page, place) => {
  await page.getByLabel('Go to').fill(place);
  await page.keyboard.press('Enter');
  return page.getByRole('status').textContent();
};

/** The 1-based columns of the ruler above an element, or above the last characters of its text. */
export const columnsUnderRuler = (locator, lastCharacters = 0) =>
  locator.evaluate((element, count) => {
    const ten = document.querySelector('.ten');
    const tick = ten.getBoundingClientRect();
    const range = document.createRange();
    if (count > 0) {
      range.setStart(element.lastChild, element.lastChild.length - count);
      range.setEnd(element.lastChild, element.lastChild.length);
    }
    const { left, right } = count === 0 ? element.getBoundingClientRect() : range.getBoundingClientRect();
    const columnAt = (x) => Math.round(10 * (Number(ten.textContent) + (x - tick.right) / (tick.width / 10))) / 10;
    return [columnAt(left) + 1, columnAt(right)];
  }, lastCharacters);
