// The layout that the workbench works on: the text of a YAML file, or a built-in format.
import { type Either, map, right } from 'fp-ts/lib/Either.js';
import { type AnyLayout, layout, settingsFor } from '../../api/layout.js';
import { builtInNamed } from '../../engine/encodings/encoding.js';
import { encoding } from '../../engine/encodings/index.js';
import type { FileOptions } from '../../engine/settings/options.js';
import { settingsOf } from '../../engine/settings/resolve.js';
import type { Settings } from '../../engine/settings/settings.js';
import { efw2 } from '../../formats/efw2/index.js';
import { icesa } from '../../formats/icesa/index.js';
import { irs1220 } from '../../formats/irs1220/index.js';
import { nacha } from '../../formats/nacha/index.js';
import type { FormatName } from '../../layouts/guess/form.js';
import { layoutOfText, treeOfText } from '../../layouts/spec/load.js';
import type { Issues } from '../../model/issues/issue.js';
import { codeOfFormat, codeOfTree } from '../code/layout.js';

export const FORMATS: Readonly<Record<FormatName, AnyLayout>> = { nacha, irs1220, efw2, icesa };

/** File options as plain data: an encoding is its name. */
export type PlainOptions = Readonly<Record<string, unknown>>;

/** Plain data, so that it can be put in a page and sent to a worker. */
export type LayoutSource = { readonly yaml: string } | { readonly format: FormatName; readonly options: PlainOptions };

export interface Loaded {
  readonly source: LayoutSource;
  readonly layout: AnyLayout;
}

const fileOptionsOf = (options: PlainOptions): FileOptions =>
  Object.fromEntries(
    Object.entries(options).map(([key, value]) => [
      key,
      /encoding$/i.test(key) && typeof value === 'string' ? (builtInNamed(value) ?? encoding(value)) : value,
    ]),
  );

/** Throws a `DefinitionError` for options that do not suit a built-in format. */
export const load = (source: LayoutSource): Either<Issues, Loaded> =>
  map((loaded: AnyLayout) => ({ source, layout: loaded }))(
    'yaml' in source
      ? layoutOfText(encoding, source.yaml, { format: 'yaml' })
      : right(layout(FORMATS[source.format], fileOptionsOf(source.options))),
  );

export const settingsWith = ({ layout: { description, options } }: Loaded, changes: FileOptions): Settings =>
  settingsOf(description, { ...options, ...changes });

/** The layout as a TypeScript module. */
export const codeOf = ({ source, layout: loaded }: Loaded): string =>
  'yaml' in source
    ? codeOfTree(treeOfText(source.yaml, 'yaml'), loaded)
    : codeOfFormat(source.format, fileOptionsOf(source.options), settingsFor(loaded).maxLineLength);
