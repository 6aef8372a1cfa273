import type { Rule } from '../field/description.js';
import {
  aBoolean,
  aFunction,
  among,
  aString,
  checkOptions,
  demand,
  either,
  type Expectation,
  expecting,
} from '../issue/definition.js';
import { isObject, listWith, refuse, wholeNumber } from '../issue/definition.js';
import type { ControlNode } from '../section/description.js';

export const RULE_OPTIONS: Readonly<Record<keyof Rule, Expectation>> = {
  code: expecting(
    'a kebab-case name such as "check-digit"',
    (v) => typeof v === 'string' && /^[a-z0-9]+(-[a-z0-9]+)*$/.test(v),
  ),
  severity: among('error', 'warning'),
  message: aString,
};

const CHECKED = { ...RULE_OPTIONS, check: either(aBoolean, aFunction) };
const GATHERED = { ...CHECKED, map: aFunction, where: aFunction, by: either(aString, aFunction) };
const aModulo = either(
  wholeNumber(2),
  expecting('such a bigint', (value) => typeof value === 'bigint' && value > 1n),
);

const OPTIONS: Readonly<Record<ControlNode['kind'], Readonly<Record<string, Expectation>>>> = {
  count: GATHERED,
  lines: GATHERED,
  sum: { ...GATHERED, modulo: aModulo },
  fold: { ...GATHERED, of: aFunction },
  same: { ...CHECKED, map: aFunction },
  ordinal: { ...GATHERED, start: wholeNumber(0), allLines: aBoolean, uniqueDigits: wholeNumber(1, 15) },
  derive: CHECKED,
  rule: RULE_OPTIONS,
};

export const aMonoid = expecting(
  'an fp-ts Monoid',
  (v) => isObject(v) && typeof v.concat === 'function' && 'empty' in v,
);

export const controlNode = (
  kind: ControlNode['kind'],
  paths: string | readonly string[],
  options: object,
  parts: Partial<ControlNode> = {},
): ControlNode => {
  const single = kind === 'same' || kind === 'ordinal';
  demand(kind, 'the path', paths, single ? aString : either(aString, listWith(aString)));
  const list = typeof paths === 'string' ? [paths] : [...paths];
  if (list.length === 0 && !parts.map) refuse(`${kind}: give at least one path`);
  const stated = checkOptions<object>(kind, options, OPTIONS[kind]);
  const code = kind === 'rule' ? 'rule' : 'control-mismatch';
  return { kind, paths: list, code, severity: 'error', check: true, ...stated, ...parts };
};
