import type { Either } from 'fp-ts/lib/Either.js';
import { DICTIONARY_KINDS, importDictionary } from '../import/dictionary/import.js';
import { type LayoutDocument, layoutOfDocument } from '../import/document.js';
import { printLayout } from '../import/yaml.js';
import { drawIssue } from '../issue/draw.js';
import type { Issues } from '../issue/issue.js';
import { FILE_OPTIONS } from '../read/options.js';
import type { Command } from './arguments.js';
import { encodingsFor, loadCopybook, sourceIn } from './copybook.js';
import { EXIT, fail } from './failure.js';
import { inputOf } from './input.js';
import { bytesOfLayout, isCopybook, refuseCopybookFlags } from './layout.js';
import { extensionOf, optionsOf } from './options.js';
import { writeOutput } from './output.js';
import type { Terminal } from './terminal.js';
import { type Build, diagnosed, triedOn } from './trial.js';

const stated = (options: object): LayoutDocument =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

export const importLayout = async ({ layout: path, flags }: Command, terminal: Terminal): Promise<number> => {
  const from = flags.choice('from', [...DICTIONARY_KINDS, 'copybook']);
  const [bytes, extension, data] = [await bytesOfLayout(path), extensionOf(path), flags.text('data')];
  const text = sourceIn(bytes);
  const print = (document: LayoutDocument): Promise<unknown> =>
    writeOutput(flags.text('output'), terminal, [printLayout(document)]);

  if (from === 'copybook' || (!from && !/^\.[ct]sv$/.test(extension) && isCopybook(extension, Buffer.from(text)))) {
    if (flags.has('table')) fail('a copybook has no tables; --record picks one of its records');
    const { document, layout } = await loadCopybook(path, bytes, flags, terminal);
    const diagnostics = data === undefined ? undefined : await diagnosed(layout, () => inputOf(data, terminal));
    await print(document);
    return diagnostics?.print(terminal) ?? EXIT.fine;
  }

  refuseCopybookFlags(path, flags);
  const valid = <A>(result: Either<Issues, A>): A =>
    result._tag === 'Right'
      ? result.right
      : fail(`cannot import ${path}`, result.left.map((issue) => drawIssue(issue)).join('\n'));
  const encodings = await encodingsFor(flags.text('encoding'));
  const given = {
    ...(await optionsOf(flags, FILE_OPTIONS)),
    encoding: flags.text('encoding'),
    skip: flags.text('skip'),
  };
  const build: Build = (settled, rightAligned) => {
    const options = { from, table: flags.text('table'), fileName: path, dataName: data, rightAligned };
    const { types, fields, records, sections, ...head } = valid(importDictionary(text, options));
    const document = { ...head, ...stated(settled), ...stated(given), types, fields, records, sections };
    return [document, valid(layoutOfDocument(encodings, document))];
  };
  const [untried] = build({}, false);
  const [document, diagnostics] = data === undefined ? [untried] : await triedOn(data, build);
  await print(document);
  return diagnostics?.print(terminal) ?? EXIT.fine;
};
