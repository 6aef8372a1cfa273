// Stands for saxes in the bundled command. It is slow to load, and only a layout in XML needs it.
import { createRequire } from 'node:module';

export function SaxesParser(options) {
  return new (createRequire(import.meta.url)('saxes').SaxesParser)(options);
}
