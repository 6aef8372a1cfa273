import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const findChromium = () => {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = folders.flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!found) throw new Error('there is no chromium on PATH; install it, or set CHROMIUM to its path');
  return found;
};

/** A browser that opens local files, from a folder that goes when it closes. */
export const startChromium = async () => {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  const folder = mkdtempSync(join(tmpdir(), 'fwf-browser-'));
  return {
    save: (name, content) => {
      writeFileSync(join(folder, name), content);
      return pathToFileURL(join(folder, name)).href;
    },
    newPage: (options) => browser.newPage({ viewport: { width: 1280, height: 760 }, offline: true, ...options }),
    close: async () => {
      await browser.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
};
