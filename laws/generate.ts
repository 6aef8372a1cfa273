import { type Either, isRight, left } from 'fp-ts/lib/Either.js';
import type { Issue, Issues } from '../src/index.js';
import { fills } from '../src/control/binding.js';
import type { FieldNode } from '../src/field/description.js';
import type { Settings } from '../src/layout/settings.js';
import { memoize, type Place } from '../src/section/plan.js';
import { Dice, type Random, type Tape } from './dice.js';
import { FieldMaker, reasonOf } from './field-maker.js';
import { type Limits, pathOfTarget } from './control-limits.js';
import { Repair } from './repair.js';
import { type ControlPaths, NoValueError, Run, Site } from './search.js';
import { SectionMaker } from './section-maker.js';
import { anyShape, SizedShape } from './section-sizes.js';
import type { Subject } from './subject.js';

/** What to generate. */
export interface Job<R> {
  readonly subject: Subject;
  readonly limits: Limits;
  /** Asks for a plausible file of this many lines, in place of a small one that reaches the edges. */
  readonly lines?: number;
  /** Turns an input into the result, or says what is wrong with it. */
  readonly finish: (input: unknown) => Either<Issues, R>;
}

export interface Draft<R> {
  readonly result: Either<Issues, R>;
  readonly tape: Tape;
  readonly lines: number;
  readonly longest: ReadonlyMap<Place, number>;
}

const NO_CONTROLS: ControlPaths = { at: new Set(), around: new Set() };

const controlPathsOf = memoize(({ bindings }: Settings): ControlPaths => {
  const paths = bindings.targets.filter(fills).map(pathOfTarget);
  const holders = paths.flatMap((path) => [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index)));
  return { at: new Set(paths), around: new Set(holders) };
});

/** One try: replays a tape, and goes on from `random` if there is one. */
export const draftOf = <R>({ subject, limits, lines, finish }: Job<R>, tape?: Tape, random?: Random): Draft<R> => {
  const { node, dialect, settings } = subject;
  const dice = new Dice(tape, random);
  const run = new Run(dialect, limits, settings ? controlPathsOf(settings) : NO_CONTROLS, lines !== undefined);
  if (!settings) {
    const input = new FieldMaker(run).valid(node as FieldNode, dice, { site: new Site('', ''), hinted: false });
    return { result: finish(input), tape: dice.tape, lines: 1, longest: new Map() };
  }
  const maker = new SectionMaker(settings, run, lines === undefined ? anyShape(run) : new SizedShape(run));
  const input = maker.make(settings.plan.root, dice, { wanted: lines ?? 0, hinted: false });
  const result = maker.issues.length > 0 ? left(maker.issues as Issues) : finish(input);
  return { result, tape: dice.tape, lines: run.lines, longest: maker.longest };
};

const MOST_ROUNDS = 1000;

/** How many rounds may pass with no progress. A large file gets fewer, as each costs more. */
const patienceFor = (lines: number): number => Math.max(20, Math.min(300, 30_000 / lines));

/** Drafts and repairs until the result stands, or throws a `NoValueError`. */
export const generate = <R>(job: Job<R>, random: Random): Draft<R> & { readonly value: R } => {
  const { settings } = job.subject;
  let tape: Tape | undefined;
  // By code. The commonest fault is the one to blame, as the last draft may have others by chance.
  const seen = new Map<string, { readonly issue: Issue; readonly times: number }>();
  for (let [round, stale, fewest] = [1, 0, Infinity]; ; round++) {
    const draft = draftOf(job, tape, random);
    if (isRight(draft.result)) return { ...draft, value: draft.result.right };
    const issues = draft.result.left;
    for (const issue of issues) seen.set(issue.code, { issue, times: (seen.get(issue.code)?.times ?? 0) + 1 });
    stale = issues.length < fewest ? 0 : stale + 1;
    fewest = Math.min(fewest, issues.length);
    if (stale > patienceFor(draft.lines) || round > MOST_ROUNDS) {
      const { issue } = [...seen.values()].reduce((a, b) => (b.times > a.times ? b : a));
      throw new NoValueError(issue.path.replace(/(^|\.)[0-9]+(?=\.|$)/g, '').replace(/^\./, ''), reasonOf(issue));
    }
    if (!settings) continue;
    tape = draft.tape;
    const repair = new Repair(settings, job.limits, draft.longest, random);
    for (const issue of issues) repair.answer(issue, tape, stale);
    if (repair.tightened) fewest = Infinity;
  }
};
