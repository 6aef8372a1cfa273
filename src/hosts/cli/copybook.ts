// Loads a copybook for the command: finds its encoding and its COPY members on disk, and applies the flags.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { AnyLayout } from '../../api/layout.js';
import { builtInNamed } from '../../engine/encodings/encoding.js';
import { FILE_OPTIONS } from '../../engine/settings/options.js';
import { importCopybook } from '../../layouts/import/copybook/import.js';
import { MAX_CHARACTERS } from '../../layouts/import/copybook/limits.js';
import { COPYBOOK_CHOICES, type CopybookOptions, type CopyMember } from '../../layouts/import/copybook/options.js';
import { type LayoutDocument, layoutOfDocument } from '../../layouts/import/document.js';
import { sourceIn } from '../../layouts/import/source-text.js';
import { drawFaults } from '../../layouts/spec/faults.js';
import type { EncodingLookup } from '../../layouts/spec/build/layout.js';
import type { Issues } from '../../model/issues/issue.js';
import type { Given } from './arguments.js';
import { fail, reasonOf } from './failure.js';
import { optionsOf } from './options.js';
import { send, type Terminal } from './terminal.js';

const EXTENSIONS = ['.cpy', '.copy', '.cob', '.cbl', '', '.txt'];

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** Only a name that a folder lists is opened, in any letter case, so a member cannot lead out of the folders. */
export const memberFinder =
  (folders: readonly string[]): ((member: string) => CopyMember | undefined) =>
  (member) => {
    for (const folder of folders) {
      try {
        const names = readdirSync(folder).sort();
        const path = EXTENSIONS.flatMap((extension) =>
          names.filter((name) => name.toLowerCase() === basename(member).toLowerCase() + extension),
        )
          .map((name) => join(folder, name))
          .find(isFile);
        if (path === undefined) continue;
        if (statSync(path).size > MAX_CHARACTERS) throw new Error(`${path} is too large to be a copybook`);
        return { text: sourceIn(readFileSync(path)), fileName: path };
      } catch (error) {
        fail(`cannot read the member ${member} in ${folder}: ${reasonOf(error)}`);
      }
    }
    return undefined;
  };

export const allEncodings = async (): Promise<EncodingLookup> =>
  (await import('../../engine/encodings/index.js')).encoding;

export const encodingsFor = async (name: string | undefined): Promise<EncodingLookup> =>
  name === undefined || builtInNamed(name) ? () => 'utf-8' : allEncodings();

/** `document` is the copybook as the data of a layout file, with the file options that the flags give. */
export const loadCopybook = async (
  path: string,
  bytes: Uint8Array,
  flags: Given,
  { stderr }: Terminal,
): Promise<{ readonly document: LayoutDocument; readonly layout: AnyLayout }> => {
  const invalid = (issues: Issues): never => fail(`cannot use the copybook ${path}`, drawFaults(issues));
  const encodings = await encodingsFor(flags.text('encoding'));
  const stated: Pick<CopybookOptions, 'framing'> = await optionsOf(flags, FILE_OPTIONS);
  const imported = importCopybook(encodings, sourceIn(bytes), {
    ...(await optionsOf(flags, COPYBOOK_CHOICES)),
    encoding: flags.text('encoding'),
    framing: stated.framing,
    fileName: path,
    copy: memberFinder([...flags.all('copy-path'), dirname(path)]),
  });
  if (imported._tag === 'Left') return invalid(imported.left);
  const { fields, records, sections, ...head } = imported.right.document;
  const document = { ...head, ...stated, encoding: head.encoding, skip: flags.text('skip'), fields, records, sections };
  const loaded = layoutOfDocument(encodings, document);
  if (loaded._tag === 'Left') return invalid(loaded.left);
  for (const { line, message } of imported.right.warnings)
    await send(stderr, `fwf: warning: line ${line} of ${message}\n`);
  return { document, layout: loaded.right };
};
