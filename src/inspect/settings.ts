import { isCodec } from '../codec/build.js';
import { type AnyLayout, isLayout, settingsFor } from '../codec/layout.js';
import { refuse } from '../issue/definition.js';
import { show } from '../issue/show.js';
import type { Settings } from '../read/settings.js';

/** The settings of a layout that a JavaScript caller passed to the function `where`. */
export const settingsOrRefuse = (where: string, layout: AnyLayout): Settings => {
  if (isLayout(layout)) return settingsFor(layout);
  const given: unknown = layout;
  const found = isCodec(given) ? `a ${given.layer}; make a file of it with layout()` : show(given);
  return refuse(where, `the first argument must be a layout, not ${found}`);
};
