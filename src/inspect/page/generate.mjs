// Bundles the page's script and styles into ../assets.ts. As strings they pass unchanged through any compiler or
// bundler, so their hashes in the content security policy stay right. Run this after changing anything in this folder.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { format, resolveConfig } from 'prettier';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export const ASSETS = pathOf('../assets.ts');

const constants = (name, entry) => {
  const options = { entryPoints: [pathOf(entry)], bundle: true, minify: true, write: false, target: 'es2022' };
  const text = buildSync(options).outputFiles[0].text.trim();
  const hash = `sha256-${createHash('sha256').update(text).digest('base64')}`;
  return `export const ${name}: string = ${JSON.stringify(text)};\nexport const ${name}_HASH = '${hash}';\n`;
};

export const generate = async () => {
  const head = '// Generated from the folder page by `node src/inspect/page/generate.mjs`. Do not edit.\n';
  const source = [head, constants('SCRIPT', 'main.ts'), constants('STYLE', 'style.css')].join('\n');
  return format(source, { ...(await resolveConfig(ASSETS)), filepath: ASSETS });
};

if (process.argv[1] === pathOf('generate.mjs')) writeFileSync(ASSETS, await generate());
