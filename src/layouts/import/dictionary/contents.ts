// Gives the table that a program describes: its variables, its kinds of record, and a warning for each statement that
// could not be applied.
import type { Issue } from '../../../model/issues/issue.js';
import { plural, quote } from '../../../model/issues/show.js';
import { reject, warningAt } from '../document.js';
import { valuesIn } from './condition.js';
import { UNTOLD_KINDS } from './placement.js';
import { type RecordKind, type Statement, UNAPPLIED } from './program.js';
import { inNamesAsRead } from './renames.js';
import { KEPT, type Of, type Run, run } from './run.js';
import type { Choices, Contents, Variable } from './variable.js';

/** The warnings for one statement, from what became of it in each kind of record for which it runs. */
const failuresOf = (statement: Statement, runs: readonly Run[]): readonly Of<'unapplied'>[] => {
  const results = runs.flatMap(({ outcomes }) => (outcomes.has(statement) ? [outcomes.get(statement)!] : []));
  const failures = statement.effects.flatMap((effect, index) => {
    const own = results.length > 0 ? results.map((outcome) => outcome[index]!) : [effect];
    const failed = own.filter((one) => one.is === 'unapplied');
    // A computation need only find its variable in one of the kinds, but a filter bears on them all.
    return failed.find((one) => one !== UNAPPLIED) ?? (failed.length === own.length ? failed[0]! : []);
  });
  return [...new Set(failures)];
};

const warningsOf = (statements: readonly Statement[], runs: readonly Run[]): readonly Issue[] => {
  const failures = statements.flatMap((statement) =>
    failuresOf(statement, runs).map((failure) => ({ ...statement, failure })),
  );
  // A survey declares missing codes for hundreds of variables, and one flag answers them all.
  const kept = failures.filter(({ failure }) => failure === KEPT);
  const unapplied = failures
    .filter((one) => one.failure !== KEPT || one === kept[0])
    .map(({ origin, text, failure }) => {
      const said = quote((failure.part ?? text).slice(0, 1000).trim().replace(/\s+/g, ' '));
      const more =
        failure === KEPT && kept.length > 1 ? `, here and in ${plural(kept.length - 1, 'later statement')}` : '';
      return warningAt(origin, `${said} is not applied${failure.so ? `, so ${failure.so}` : ''}${more}`);
    });
  const notes = runs.flatMap((one) => one.notes);
  const unique = new Map([...notes, ...unapplied].map((issue) => [`${issue.line} ${issue.message}`, issue]));
  return [...unique.values()].sort((one, other) => one.line! - other.line!);
};

export const MOST_KINDS = 200;

/** A kind is named after its code: `H`, or `type1` for one that starts with a digit. */
const namesOf = (kinds: readonly RecordKind[]): readonly string[] => {
  const taken = new Set<string>();
  return kinds.map(({ name, test, isRest }, index) => {
    const code = (name ?? valuesIn(test).slice(0, 3).join('_')).replace(/[^\p{L}\d]+/gu, '_').replace(/^_|_$/g, '');
    let own = isRest ? 'other' : /^\p{L}/u.test(code) ? code : `type${code || index + 1}`;
    while (taken.has(own)) own = `${own}_${index + 1}`;
    taken.add(own);
    return own;
  });
};

/** Stands for the code of a record's kind where the program gives it no name. */
export const KIND_CODE = 'record_type';

/** Drops that variable if one of the program's own covers its columns. */
const withoutSpareCode = (variables: readonly Variable[]): readonly Variable[] =>
  variables.filter(
    (one) =>
      one.name !== KIND_CODE ||
      !variables.some((other) => other !== one && other.start <= one.start && other.end >= one.end),
  );

export const contentsOf = (
  written: readonly Statement[],
  choices: Choices,
  kinds: readonly RecordKind[] = [],
): Contents => {
  const statements = inNamesAsRead(written);
  if (kinds.length === 0) {
    const whole = run(statements, undefined, choices);
    const { settings, variables, skips } = whole;
    return { ...settings, variables, skip: skips.join(' or ') || undefined, warnings: warningsOf(statements, [whole]) };
  }
  if (kinds.length > MOST_KINDS) reject(kinds[0]!.origin, `there are more than ${MOST_KINDS} kinds of record`);
  const names = namesOf(kinds);
  const runs = kinds.map((kind) => {
    const own = run(
      statements.filter((one) => one.kinds?.includes(kind) ?? true),
      kind.test,
      choices,
    );
    if (own.settings.rows > 1)
      reject(kind.origin, 'this kind of record takes several lines, and kinds are told by one');
    return { ...own, trap: own.trap ?? reject(kind.origin, UNTOLD_KINDS), variables: withoutSpareCode(own.variables) };
  });
  const unread = kinds.some(({ isRest }) => isRest) ? [] : [`not (${runs.map(({ trap }) => trap).join(' or ')})`];
  const filtered = runs.flatMap(({ trap, skips }) => skips.map((skip) => `(${trap} and ${skip})`));
  const parts = runs.map(({ trap, variables }, index) => ({
    name: names[index]!,
    origin: kinds[index]!.origin,
    trap,
    variables,
  }));
  return {
    ...runs[0]!.settings,
    variables: runs.flatMap(({ variables }) => variables),
    kinds: parts.length > 1 ? parts : undefined,
    skip: [...unread, ...filtered].join(' or ') || undefined,
    warnings: warningsOf(statements, runs),
  };
};
