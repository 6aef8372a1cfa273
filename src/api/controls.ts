import type { Monoid } from 'fp-ts/lib/Monoid.js';
import { CONTROL_ENGINE } from '../engine/generate/control-engine.js';
import { checkControls } from '../engine/totals/bind.js';
import { aMonoid, controlNode, RULE_OPTIONS } from '../model/sections/controls.js';
import type { Named } from '../model/fields/description.js';
import { isObject, refuse } from '../model/issues/definition.js';
import { aFunction, anObject, aString, checkOptions, demand } from '../model/issues/options.js';
import { quote, show } from '../model/issues/show.js';
import type { ControlledNode, ControlNode } from '../model/sections/description.js';
import { sectionCodec, sectionOf } from './build.js';
import type { Codec } from './codec.js';
import type { RuleOptions } from './combinators.js';
import type {
  Checking,
  CheckOptions,
  Control,
  Controlling,
  Copied,
  Entries,
  FoldOptions,
  GatherOptions,
  Headers,
  Loose,
  MapOptions,
  OnePath,
  OrdinalOptions,
  Own,
  SomePaths,
  Sound,
  Suiting,
  SumOptions,
  Unreported,
} from './control-types.js';

const control = (description: ControlNode): Control<never, unknown, string, never> => Object.freeze({ description });

/** The number of items under one or more paths. */
export const count = <const P extends string, C = unknown, K extends string = string, R = Loose, V = unknown>(
  paths: SomePaths<C, P, K>,
  options: GatherOptions<number, Own<C, P, R>, C, K, V> = {},
): Control<Unreported<C, P, K>, C, K, number> => control(controlNode('count', paths, options));

/** The number of lines under one or more paths; `''` is the whole section. */
export const lines = <const P extends string, C = unknown, K extends string = string, R = Loose, V = unknown>(
  paths: SomePaths<C, P, K>,
  options: GatherOptions<number, Own<C, P, R>, C, K, V> = {},
): Control<Unreported<C, P, K>, C, K, number> => control(controlNode('lines', paths, options));

/** The exact sum of one or more fields. `modulo` keeps the low digits, for a hash total. */
export const sum = <const P extends string, C = unknown, K extends string = string, R = Loose, V = unknown>(
  paths: SomePaths<C, P, K>,
  options: SumOptions<C, P, K, R, V> = {},
): Control<Unreported<C, P, K>, C, K, number | bigint | string> => control(controlNode('sum', paths, options));

/** Combines fields or records with an fp-ts `Monoid`. `of` first turns each into the monoid's type. */
export const fold = <const P extends string, M, C = unknown, K extends string = string, R = Loose, V = unknown>(
  paths: SomePaths<C, P, K>,
  monoid: Monoid<M>,
  options: FoldOptions<M, C, P, K, R, V> = {},
): Control<Unreported<C, P, K>, C, K, M> => {
  demand('fold', 'the monoid', monoid, aMonoid);
  return control(controlNode('fold', paths, options, { monoid: monoid as Monoid<unknown> }));
};

/** A copy of another field. */
export const same = <const P extends string, C = unknown, K extends string = string, V = unknown>(
  path: OnePath<C, P, K>,
  options: MapOptions<Copied<C, P>, C, K, V> = {},
): Control<Unreported<C, P, K>, C, K> => control(controlNode('same', path, options));

/**
 * A running number of the records that carry it, from `start` (default 1), that begins again with each `scope`; `''` is
 * the whole section. With `allLines`, every line in the scope counts.
 */
export const ordinal = <const P extends string, C = unknown, K extends string = string, R = Loose, V = unknown>(
  scope: OnePath<C, P, K>,
  options: OrdinalOptions<C, K, R, V> = {},
): Control<Unreported<C, P, K>, C, K> => control(controlNode('ordinal', scope, options));

/** A function of the record and, by name, the single records before it in the sequences around it. */
export const derive = <C = unknown, K extends string = string, R = Loose, H = Loose, V = unknown>(
  compute: Sound<(record: Own<C, K, R>, headers: Headers<C, K, H>) => V & Suiting<C, K, V>, C, K>,
  options: CheckOptions<C, K> = {},
): Control<Unreported<C, never, K>, C, K> => {
  demand('derive', 'the function', compute, aFunction);
  const map = (_: unknown, record: unknown, headers: unknown): unknown =>
    (compute as (...args: unknown[]) => unknown)(record, headers);
  return control(controlNode('derive', [], options, { map }));
};

const controlled = (
  where: string,
  section: unknown,
  parts: Pick<ControlledNode, 'controls' | 'condition'>,
): Codec<'section', never, unknown, never> => {
  const node: ControlledNode = {
    tag: 'controlled',
    inner: sectionOf(`${where}: the codec`, section),
    ...parts,
    engine: CONTROL_ENGINE,
  };
  checkControls(node);
  return sectionCodec<'section'>(node);
};

const namedControls = (where: string, entries: object): Named<ControlNode>[] => {
  demand(where, 'the argument', entries, anObject);
  return Object.entries(entries).map(([name, entry]: [string, unknown]) =>
    isObject(entry) && isObject(entry.description) && 'kind' in entry.description
      ? { name, node: entry.description as unknown as ControlNode }
      : refuse(where, `${quote(name)} must be a control, such as count('body'), not ${show(entry)}`),
  );
};

/**
 * Declares the controls of a section, each under the path of its field. `encode` computes one that is left out and
 * checks one that is given; `decode` checks it.
 */
export const controls = <K extends string, P extends string = never, C = unknown>(
  entries: Entries<K, P, C>,
): Controlling<C, K, P> => {
  const named = namedControls('controls', entries);
  return (section) => controlled('controls', section, { controls: named });
};

/**
 * Adds a rule on a record that needs its surroundings: its headers, as for `derive`, and the previous record at the
 * same path. The issue points at the field or record that `path` names. Unlike `refine` on a section, it buffers nothing.
 */
export const rule = <const K extends string, C = unknown, R = Loose, H = Loose>(
  path: OnePath<C, K>,
  accepts: (record: Own<C, K, R>, headers: Headers<C, K, H>, previous: Own<C, K, R> | undefined) => boolean,
  options: RuleOptions = {},
): Checking<C, Unreported<C, K>> => {
  demand('rule', 'the path', path, aString);
  demand('rule', 'the predicate', accepts, aFunction);
  const map = (previous: unknown, record: unknown, headers: unknown): boolean =>
    accepts(record as never, headers as never, previous as never);
  const node = controlNode('rule', [], options, { map });
  return (section) => controlled('rule', section, { controls: [{ name: path, node }] });
};

/**
 * Adds a rule on counts and totals that no field states, such as "a summary record must follow if there are details".
 * It is checked when the section ends and, unlike `refine`, buffers nothing.
 */
export const ensure = <T extends Readonly<Record<string, Control<string, never, never>>>>(
  tallies: T,
  accepts: (results: { [Name in keyof T]: NonNullable<T[Name]['_types']>['result'] }) => boolean,
  options: RuleOptions = {},
): Checking<unknown, string> => {
  demand('ensure', 'the predicate', accepts, aFunction);
  const named = namedControls('ensure', tallies);
  if (named.length === 0) refuse('ensure', 'give at least one count or total');
  const stated = checkOptions('ensure', options, RULE_OPTIONS);
  const condition = {
    code: 'rule',
    severity: 'error' as const,
    ...stated,
    tallies: named,
    accepts: accepts as () => boolean,
  };
  return (section) => controlled('ensure', section, { controls: [], condition });
};
