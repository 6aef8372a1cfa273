import fc from 'fast-check';
import { none, some } from 'fp-ts/lib/Option.js';
import {
  type FieldNode,
  type GroupNode,
  hasValue,
  type HintStep,
  type NullableNode,
  type ScalarNode,
} from '../src/field/description.js';
import { Context, type Dialect } from '../src/field/context.js';
import { readBack } from '../src/field/read.js';
import { writeField } from '../src/field/write.js';
import { describeError, quote } from '../src/issue/show.js';
import { attempt, Problem } from '../src/issue/problem.js';
import { type Dice, seeded } from './dice.js';
import { generatorOf } from './types/table.js';
import { prefersDefault } from './values-by-name.js';
import { Failure, type Fault, type Run, type Site } from './search.js';

/** Where a draft is made. */
export interface Scope {
  readonly site: Site;
  /** A hint further out will see the draft, and may mend it. */
  readonly hinted: boolean;
  /** That hint gets this very value, so it must not be null. */
  readonly present?: boolean;
  /** Changes the first draft of the outermost group. */
  readonly adjust?: (draft: Record<string, unknown>, dice: Dice) => void;
}

export const reasonOf = ({ code, message }: { readonly code: string; readonly message: string }): string =>
  `${message} (${quote(code)})`;

/** The text of an input, or the first reason to refuse it. */
export const written = (node: FieldNode, input: unknown, dialect: Dialect, rules: boolean): string | Failure => {
  const context = new Context(dialect, rules);
  const text = writeField(node, input, 0, context);
  const [finding] = context.findings;
  return finding ? new Failure((finding.path && `in ${quote(finding.path)}, `) + reasonOf(finding)) : text;
};

/** The input that a hint gives. `draft` is called only if the hint wants one. */
export const followHint = ({ arbitrary, sample }: HintStep, dice: Dice, draft: () => unknown): unknown => {
  const seed = dice.seed();
  if (!sample) return fc.sample(arbitrary as fc.Arbitrary<unknown>, { seed, numRuns: 1 })[0];
  const made = draft();
  try {
    return sample(made instanceof Failure ? undefined : made, seeded(seed));
  } catch (error) {
    return made instanceof Failure ? made : new Failure(`its withSamples function threw ${describeError(error)}`);
  }
};

/** Makes inputs for fields, bottom-up, leaving out those that controls fill in. */
export class FieldMaker {
  constructor(private readonly run: Run) {}

  /** An input that the field writes. */
  valid(node: FieldNode, dice: Dice, scope: Scope): unknown {
    const { run } = this;
    const draft = (): unknown => this.draft(node, dice, scope);
    if (node.tag === 'group' || node.tag === 'repeat') return draft();
    // Until its controls are filled in, only the whole file can judge a group that holds one.
    const open = 'inner' in node && run.controls.around.has(scope.site.path);
    const faultOf = (input: unknown): Fault | undefined => {
      const text = open ? '' : written(node, input, run.dialect, true);
      return text instanceof Failure ? { reason: text.reason, doubtful: false } : undefined;
    };
    return run.search(scope.site, dice, scope.hinted, draft, faultOf);
  }

  /** An input whose parts are valid, but which may break a rule of its own; or a `Failure`. */
  draft(node: FieldNode, dice: Dice, scope: Scope): unknown {
    const { site, hinted } = scope;
    switch (node.tag) {
      case 'group':
        return this.group(node, dice, scope);
      case 'repeat':
        if (!hasValue(node)) return undefined;
        return Array.from({ length: node.times }, (_, i) => this.valid(node.item, dice.part(i), { site, hinted }));
      case 'choice': {
        const index = dice.below(node.branches.length);
        const { name, node: branch } = node.branches[index]!;
        return { kind: name, value: this.valid(branch, dice.part(index), { site: site.child(name), hinted }) };
      }
      case 'nullable':
        return this.nullable(node, dice, scope);
      case 'hint':
        return followHint(node, dice, () =>
          this.draft(node.inner, dice.part(0), { ...scope, hinted: true, present: true }),
        );
      case 'map':
        return this.mapped(node.inner, node.forward, this.draft(node.inner, dice, { ...scope, present: false }));
      case 'default':
        if (this.isPlausible(dice) && prefersDefault(node.value, site)) return node.value;
        return this.draft(node.inner, dice, scope);
      default:
        return 'inner' in node ? this.draft(node.inner, dice, scope) : this.scalar(node, site, dice);
    }
  }

  private isPlausible(dice: Dice): boolean {
    const { plausible, desperation } = this.run;
    return plausible && (desperation === 0 || dice.below(100) >= desperation);
  }

  private scalar(node: ScalarNode, site: Site, dice: Dice): unknown {
    const { run } = this;
    const { any, plausible = any } = generatorOf(node);
    const room = Math.min(node.width, run.limits.columnsOf(site.path));
    return (this.isPlausible(dice) ? plausible : any)(node, { site, dice, run, room });
  }

  private group({ members }: GroupNode, dice: Dice, { site, hinted, adjust }: Scope): unknown {
    const draft: Record<string, unknown> = {};
    members.forEach(({ name, node }, i) => {
      const member = site.child(name);
      if (!hasValue(node) || this.run.controls.at.has(member.path)) return;
      draft[name] = this.valid(node, dice.part(i), { site: member, hinted });
    });
    adjust?.(draft, dice.part(members.length));
    return draft;
  }

  private nullable(node: NullableNode, dice: Dice, { site, hinted, present }: Scope): unknown {
    if (dice.below(5) === 0 && !present) return node.option ? none : null;
    const value = this.valid(node.inner, dice.part(0), { site, hinted });
    return node.option ? some(value) : value;
  }

  /** A map takes decoded values, and a draft may be in any form that `encode` takes. */
  private mapped(inner: FieldNode, forward: (value: unknown) => unknown, draft: unknown): unknown {
    const { dialect } = this.run;
    const text = draft instanceof Failure ? draft : written(inner, draft, dialect, false);
    if (text instanceof Failure) return text;
    const value = attempt(forward, readBack(inner, text, dialect));
    return value instanceof Problem ? new Failure(reasonOf(value)) : value;
  }
}
