import type { Rule } from '../field/description.js';
import { type ControlNode, joinPath, type Place, type Settings } from '../internal.js';
import { contains } from '../section/plan.js';
import { code, plain, table } from './markdown.js';
import { type Outline, refinementsOf } from './outline.js';
import { controlPhrase } from './wording.js';

/** A table row whose first cell is the section or record that its paths start from. */
type Check = readonly [within: string, ...cells: string[]];

const sectionName = ({ path }: Place): string => (path === '' ? 'the file' : code(path));

const outcome = (rule: Rule, waived: boolean): string => `${waived ? 'waived' : rule.severity} ${code(rule.code)}`;

const statement = ({ message }: Rule): string => plain(message ?? 'a test in the layout');

/** Checks that differ only in where they apply share a row. */
const merged = (checks: readonly Check[]): string[][] => {
  const places = new Map<string, Set<string>>();
  for (const [within, ...cells] of checks) {
    const key = JSON.stringify(cells);
    places.set(key, (places.get(key) ?? new Set<string>()).add(within));
  }
  return [...places].map(([key, within]) => [[...within].join(', '), ...(JSON.parse(key) as string[])]);
};

const declared = ({ plan, bindings, waivedControls }: Settings) =>
  plan.places.flatMap((place) =>
    (place.node.tag === 'controlled' ? place.node.controls : []).map(({ name, node: control }) => {
      const waived = bindings.targets
        .filter(
          ({ key, counter, field }) => key === name && counter.control === control && contains(place, field.leaf.place),
        )
        .every(({ id }) => waivedControls[id]);
      return { within: sectionName(place), field: name === '' ? '' : code(name), control, waived };
    }),
  );

const controlValue = (control: ControlNode): string => {
  const phrase = controlPhrase(control, (path) => (path === '' ? 'the whole section' : code(path)));
  const compared = typeof control.check === 'function' ? `${phrase}; compared by a test in the layout` : phrase;
  return control.message === undefined ? compared : `${compared} (${plain(control.message)})`;
};

/** A Markdown table, or nothing if the layout has no control. */
export const describeControls = (settings: Settings): string | undefined => {
  const checks = declared(settings)
    .filter(({ control }) => control.kind !== 'rule')
    .map(({ within, field, control, waived }): Check => {
      const otherwise = control.check === false ? 'accepted' : outcome(control, waived);
      return [within, field, controlValue(control), otherwise];
    });
  return checks.length === 0 ? undefined : table(['Within', 'Field', 'Value', 'Otherwise'], merged(checks));
};

/** A Markdown table of the rules on fields, records and sections, or nothing if there is none. */
export const describeRules = (
  settings: Settings,
  outlines: readonly Outline[],
  recordName: (outline: Outline) => string,
): string | undefined => {
  const check = (within: string, field: string, rule: Rule, waived = settings.dialect.waived.has(rule.code)): Check => [
    within,
    field,
    statement(rule),
    outcome(rule, waived),
  ];
  const inRecords = outlines.flatMap((outline) =>
    outline.entries.flatMap(({ node, path }) =>
      (node ? refinementsOf(node) : []).map((rule) => {
        const field = joinPath(path, rule.field ?? '');
        return check(`record ${recordName(outline)}`, field && code(field), rule);
      }),
    ),
  );
  const inContext = declared(settings)
    .filter(({ control }) => control.kind === 'rule')
    .map(({ within, field, control, waived }) => check(within, field, control, waived));
  const onSections = settings.plan.places.flatMap((place) =>
    place.tag === 'refine' && place.node.tag === 'refine' ? [check(sectionName(place), '', place.node)] : [],
  );
  const checks = [...inRecords, ...inContext, ...onSections];
  return checks.length === 0 ? undefined : table(['Within', 'Field', 'Rule', 'Otherwise'], merged(checks));
};
