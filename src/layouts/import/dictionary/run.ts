// Runs the statements of a program over its variables, for one kind of record. Each statement is known to be harmless,
// or is applied, or is marked as unapplied.
import type { Issue } from '../../../model/issues/issue.js';
import { plural, quote } from '../../../model/issues/show.js';
import { type Origin, warningAt } from '../document.js';
import { type Labels, labelsFor, type NameList, only, spellingsOf } from './codes.js';
import { type Condition, not, skipUnless } from './condition.js';
import { placed } from './placement.js';
import { type Effect, type Statement, UNAPPLIED, UNFILTERED } from './program.js';
import { namesFrom } from './source.js';
import { type Choices, type FileSettings, type Variable, type VariableType, widthOf } from './variable.js';

export type Of<Is extends Effect['is']> = Extract<Effect, { is: Is }>;

const effectsOf = <Is extends Effect['is']>(statements: readonly Statement[], is: Is): Of<Is>[] =>
  statements.flatMap(({ effects }) => effects.filter((one): one is Of<Is> => one.is === is));

/**
 * The type of a variable that the program divides by a power of ten. The program would also divide a value that has its
 * own point, which `scale` cannot express, so such a value is refused.
 */
const divided = (reading: VariableType, places: number): VariableType => ({
  kind: 'number',
  implied: (reading.implied ?? 0) + places,
  options: { ...reading.options, point: 'implied' },
  note: 'the program divides it, so a point in the data is an error',
  nulls: reading.nulls,
});

/** A variable that is read again from the same columns is one variable. */
const withoutRereads = (variables: readonly Variable[]): readonly Variable[] => {
  const seen = new Set<string>();
  return variables.filter(({ name, row, start, end }) => {
    const key = [name.toLowerCase(), row, start, end].join();
    return !seen.has(key) && seen.add(key);
  });
};

/** Gives the indices of the variables that a statement names. Names are matched in any letter case. */
const selector = (variables: readonly Variable[]): ((selection: NameList, origin: Origin) => readonly number[]) => {
  const byName = new Map(variables.map(({ name }): [string, number[]] => [name.toLowerCase(), []]));
  variables.forEach(({ name }, index) => byName.get(name.toLowerCase())!.push(index));
  const named = (name: string): readonly number[] => {
    const known = byName.get(name.toLowerCase()) ?? [];
    const exact = known.filter((index) => variables[index]!.name === name);
    return exact.length > 0 ? exact : known;
  };
  const all = variables.map((_, index) => index);
  return ({ names, isNumbered }, origin) =>
    names === 'all'
      ? all
      : names.flatMap(([first, last]) => {
          if (last === undefined) return named(first);
          const [[from], [to]] = [named(first), named(last)];
          if (from === undefined || to === undefined) return [];
          return isNumbered ? namesFrom(origin, first, last).flatMap(named) : all.slice(from, to + 1);
        });
};

/** Applies the declarations of types and descriptions, which hold wherever they stand. */
const declared = (variables: readonly Variable[], statements: readonly Statement[]): Variable[] => {
  const labels = new Map(effectsOf(statements, 'label').map(({ name, label }) => [name.toLowerCase(), label]));
  const texts = new Map<string, Of<'text'>>();
  for (const { origin, effects } of statements)
    for (const effect of effects.filter((one) => one.is === 'text'))
      for (const ends of effect.names)
        for (const name of namesFrom(origin, ...ends))
          if (texts.get(name.toLowerCase())?.length === undefined) texts.set(name.toLowerCase(), effect);
  return variables.map((variable) => {
    const key = variable.name.toLowerCase();
    const { reading: stated = variable.reading, length = Infinity } = texts.get(key) ?? {};
    const reading = variable.reading.kind === 'text' ? variable.reading : stated;
    const note = `read whole, though the program keeps only ${plural(length, 'character')} of it`;
    return {
      ...variable,
      reading: length < widthOf(variable) && !reading.note ? { ...reading, note } : reading,
      label: labels.get(key) ?? variable.label,
    };
  });
};

/** The labels of each variable's codes, by its index. */
const labelsIn = (statements: readonly Statement[], select: ReturnType<typeof selector>): Map<number, Labels> => {
  const sets = new Map<string, Labels[]>();
  for (const { name, labels, adds } of effectsOf(statements, 'labelSet'))
    if (!adds || !sets.get(name.toLowerCase())?.push(labels)) sets.set(name.toLowerCase(), [labels]);
  const found = new Map<number, Labels>();
  for (const { origin, effects } of statements)
    for (const { of, labels, adds } of effects.filter((one) => one.is === 'labelWith')) {
      const own = typeof labels === 'string' ? (sets.get(labels.toLowerCase())?.flat() ?? []) : labels;
      for (const index of select(of, origin)) found.set(index, adds ? [...(found.get(index) ?? []), ...own] : own);
    }
  return found;
};

/** The outcome of a declaration of missing codes, unless the user asks for them to be null. */
export const KEPT: Effect = { is: 'unapplied', so: 'its codes are read as values; --missing null makes them null' };

/** The outcome of one whose codes cannot all be listed, such as an open range. */
export const UNLISTED: Effect = {
  is: 'unapplied',
  so: 'some of its codes are read as values; to make them null, list them under missing',
};

/** The most characters that a program's filters may take as a `skip` predicate, well within a layout file's limit. */
const LONGEST_SKIP = 10_000;

export interface Run {
  readonly settings: FileSettings & { readonly rows: number; readonly statesRows: boolean };
  readonly notes: readonly Issue[];
  readonly variables: readonly Variable[];
  /** The predicate that picks this kind of record, and those for the lines that its filters drop. */
  readonly trap: string | undefined;
  readonly skips: readonly string[];
  /** For each statement, what became of each of its effects: itself, or an `unapplied` effect. */
  readonly outcomes: ReadonlyMap<Statement, readonly Effect[]>;
}

/** Runs the statements for one kind of record, or for a file that has only one. */
export const run = (statements: readonly Statement[], test: Condition | undefined, { missing }: Choices): Run => {
  const placement = placed(effectsOf(statements, 'read').flatMap(({ steps }) => steps));
  const stated = effectsOf(statements, 'file').reduce<FileSettings>((all, one) => ({ ...all, ...one.settings }), {});
  const rows = stated.rows ?? placement.rows;
  const variables = declared(withoutRereads(placement.variables), statements);
  const select = selector(variables);
  const asRead = [...variables];
  const skips: string[] = [];
  // For each open block, whether it is conditional.
  const blocks: boolean[] = [];
  const read = new Set<Origin>();
  const nulls = new Map<number, { recoded: readonly string[]; stated: readonly string[] }>();
  // The names that an unapplied statement may have changed. A later filter on one cannot be applied to the file's own
  // values.
  const changed = new Set<string>();
  let isFinished = false;

  /** Whether the current statement applies to every row that is read. */
  const isLive = (): boolean => !isFinished && !blocks.includes(true);
  const indexOf = (name: string, origin: Origin): number => {
    const known = select(only(name), origin).filter((index) => read.has(variables[index]!.origin));
    return known.length === 1 && isLive() ? known[0]! : -1;
  };

  const applyMissing = (effect: Of<'missingCodes'>, origin: Origin): Effect => {
    const indices = select(effect.of, origin);
    if (indices.length === 0 || (effect.recodes && !isLive())) return UNAPPLIED;
    const lists = indices.map((index) => spellingsOf(effect.codes, variables[index]!));
    for (const [at, index] of indices.entries()) {
      changed.add(variables[index]!.name.toLowerCase());
      const { recoded = [], stated = [] } = nulls.get(index) ?? {};
      const own =
        lists[at] ??
        spellingsOf(
          effect.codes.filter((code) => typeof code === 'string'),
          variables[index]!,
        )!;
      // A later declaration replaces an earlier one, but nothing brings back what was recoded.
      nulls.set(index, effect.recodes ? { recoded: [...recoded, ...own], stated } : { recoded, stated: own });
    }
    if (lists.includes(undefined)) return UNLISTED;
    return missing === 'null' || lists.every((list) => list!.length === 0) ? effect : KEPT;
  };

  const apply = (effect: Effect, origin: Origin): Effect => {
    if (effect.is === 'read') for (const [, own] of effect.steps) read.add(own);
    if (effect.is === 'open') blocks.push(effect.conditional);
    if (effect.is === 'close') blocks.pop();
    if (effect.is === 'finish') isFinished ||= read.size > 0;
    if (effect.is === 'resume') isFinished = false;
    if (effect.is === 'missingCodes') return applyMissing(effect, origin);
    if (effect.is === 'divide') {
      const index = indexOf(effect.name, origin);
      const variable = variables[index];
      if (!variable || variable.reading.kind === 'text') return UNAPPLIED;
      if (effect.places > 0) variables[index] = { ...variable, reading: divided(variable.reading, effect.places) };
    }
    if (effect.is === 'filter') {
      const find = (name: string): Variable | undefined =>
        changed.has(name.toLowerCase()) ? undefined : variables[indexOf(name, origin)];
      const skip = rows === 1 && isLive() && skipUnless(effect.keep, find, !!effect.missingFails);
      if (!skip || skips.join('').length + skip.length > LONGEST_SKIP) return UNFILTERED;
      skips.push(skip);
    }
    return effect;
  };

  const outcomes = new Map<Statement, readonly Effect[]>();
  for (const statement of statements) {
    const results = statement.effects.map((effect) => apply(effect, statement.origin));
    outcomes.set(statement, results);
    if (results.some((one) => one.is === 'unapplied' && one !== UNFILTERED && one !== KEPT && !one.part))
      for (const [name] of statement.text.toLowerCase().matchAll(/[\p{L}\d_]+/gu)) changed.add(name);
  }

  const spellings = effectsOf(statements, 'missing').flatMap((effect) => effect.spellings);
  const labels = labelsIn(statements, select);
  const finished = (variable: Variable, index: number): Variable => {
    const { recoded = [], stated = [] } = (missing === 'null' && nulls.get(index)) || {};
    const { kind, nulls: own = [] } = variable.reading;
    return {
      ...variable,
      missing: [...(kind === 'text' ? [] : spellings), ...own, ...recoded, ...stated],
      labels: labelsFor(variable, labels.get(index) ?? []),
    };
  };
  const findAsRead = (name: string): Variable | undefined => asRead[select(only(name), {})[0] ?? -1];
  return {
    settings: { ...stated, rows, statesRows: stated.rows !== undefined },
    notes: asRead.flatMap(({ name, origin, reading: { note } }) =>
      note ? warningAt(origin, `${quote(name)} is ${note}`) : [],
    ),
    variables: variables.map(finished),
    trap: test && skipUnless(not(test), findAsRead, false),
    skips,
    outcomes,
  };
};
