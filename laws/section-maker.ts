import { chain, isLeft, toUnion } from 'fp-ts/lib/Either.js';
import { decodeDocument } from '../src/engine/read/document.js';
import { declared } from '../src/engine/record/combinators.js';
import { settingsOf } from '../src/engine/settings/resolve.js';
import type { Settings } from '../src/engine/settings/settings.js';
import { waivableCodes } from '../src/engine/settings/waivers.js';
import { fills } from '../src/engine/totals/binding.js';
import type { Issue } from '../src/index.js';
import type { Combinator } from '../src/model/fields/description.js';
import { unionOf } from '../src/model/fields/values.js';
import { joinPath } from '../src/model/issues/issue.js';
import { memoize } from '../src/model/issues/memoize.js';
import { attempt, errorOf, Problem } from '../src/model/issues/problem.js';
import { isWrapper } from '../src/model/sections/description.js';
import { grammarOf, type Place } from '../src/model/sections/grammar.js';
import { auditCombinator, auditRefusals, blamesCodec, isException, type Wrapped } from './audit.js';
import type { Dice } from './dice.js';
import { followHint } from './field-maker.js';
import { fileOfText, writtenFile } from './file-text.js';
import { outlineOf } from './line-outline.js';
import { RecordMaker } from './record-maker.js';
import { awaitsControl, Failure, type Run, withoutIndices } from './search.js';
import type { SectionSizes } from './section-sizes.js';

interface Order {
  /** How many lines to reach, if the file is to have a given size. */
  readonly wanted: number;
  /** A hint further out will see the draft, and may mend it. */
  readonly hinted: boolean;
  readonly present?: boolean;
}

/** For writing one section of a layout by itself. */
const settingsAlone = memoize(({ options: { encoding, unit, compile, ignore = [] }, dialect }: Settings) =>
  memoize(({ node }: Place): Settings => {
    const known = waivableCodes(grammarOf(node));
    const waived = ignore.filter((code) => known.includes(code));
    const framing = dialect.raw && 'rdw-exclusive';
    return settingsOf(node, {
      encoding,
      unit,
      framing,
      compile,
      ignore: waived,
      maxIssues: Infinity,
      maxLineLength: Infinity,
    });
  }),
);

const outermostWrapper = (place: Place): Place =>
  place.parent && isWrapper(place.parent.node) ? outermostWrapper(place.parent) : place;

/** Makes one draft of a file. Only writing it shows whether the rules that span lines hold. */
export class SectionMaker {
  /** Why parts of the draft could not be made. */
  readonly issues: Issue[] = [];
  /** The most items that each `many` was given. */
  readonly longest = new Map<Place, number>();
  private readonly records: RecordMaker;
  private readonly indices: number[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly run: Run,
    private readonly sizes: SectionSizes,
  ) {
    this.records = new RecordMaker(settings, run);
  }

  make(place: Place, dice: Dice, order: Order): unknown {
    const { node, children } = place;
    const { wanted, hinted } = order;
    const inner = (changes?: Partial<Order>): unknown =>
      this.make(children[0]!, dice.part(0), { ...order, ...changes });
    if (place.tag === 'record') {
      const record = this.records.make(place.leaves[0]!, dice, hinted);
      this.run.lines++;
      return record;
    }
    switch (node.tag) {
      case 'sequence':
        return this.sequence(place, dice, order);
      case 'many':
        return this.many(place, dice, order);
      case 'oneOf': {
        const index = this.sizes.branch(place, wanted, dice);
        const value = this.make(children[index]!, dice.part(index), { wanted, hinted });
        return unionOf(node.discriminant, children[index]!.name, value);
      }
      case 'optional':
        return this.sizes.isPresent(place, wanted, dice) || order.present ? inner() : null;
      case 'hint': {
        const before = this.run.lines;
        const value = followHint(node, dice, () => inner({ hinted: true, present: true }), this.wrapped(place));
        if (value instanceof Failure) return this.complain(place, [errorOf(new Problem('exception', value.reason))]);
        this.run.lines = before + outlineOf(place, value).length;
        return value;
      }
      case 'map':
        if (this.isReachedInto(place)) return declared(inner({ present: false }));
        return this.mapped(place, node.forward, this.audited(node, place, inner({ present: false })), hinted);
      case 'refine':
      case 'normalize':
        return this.audited(node, place, inner());
      default:
        return inner();
    }
  }

  private sequence(place: Place, dice: Dice, { wanted, hinted }: Order): unknown {
    const goal = this.run.lines + wanted;
    const value: Record<string, unknown> = {};
    place.children.forEach((child, i) => {
      const share = this.sizes.share(place, i, goal - this.run.lines, dice);
      value[child.name] = this.make(child, dice.part(i), { wanted: share, hinted });
    });
    return value;
  }

  private many(place: Place, dice: Dice, { wanted, hinted }: Order): unknown {
    const goal = this.run.lines + wanted;
    const next = this.sizes.items(place, dice);
    const items: unknown[] = [];
    // An item that a hint has made invalid adds no line, so the count of items must end the loop too.
    for (let left = wanted, share; (share = next(items.length, left)) !== undefined;) {
      this.indices[place.id] = items.length;
      items.push(this.make(place.children[0]!, dice.part(items.length), { wanted: share, hinted }));
      left = Math.min(left - 1, goal - this.run.lines);
    }
    this.longest.set(place, Math.max(items.length, this.longest.get(place) ?? 0));
    return items;
  }

  private audited(combinator: Combinator, place: Place, draft: unknown): unknown {
    const wrapped = this.wrapped(place);
    if (wrapped) auditCombinator(combinator, wrapped, draft);
    return draft;
  }

  private wrapped(place: Place): Wrapped | undefined {
    if (!this.run.auditing) return undefined;
    const { path, children } = place;
    const alone = settingsAlone(this.settings);
    const settings = alone(children[0]!);
    return {
      node: children[0]!.node,
      path,
      dialect: this.run.dialect,
      write: (input) => writtenFile(settings, input),
      read: (text) => toUnion(decodeDocument(settings, fileOfText(settings, text))),
      admits: (text) => {
        const read = decodeDocument(alone(outermostWrapper(place)), fileOfText(settings, text));
        return !isLeft(read) || read.left.every(blamesCodec);
      },
      // A control that looks at the headers around its section throws without them.
      excuses: (refusal) =>
        isException(refusal) ||
        awaitsControl(this.run.controls, refusal.code, joinPath(path, withoutIndices(refusal.path))),
    };
  }

  /** A control that is declared outside the place fills in a field within it. */
  private isReachedInto(place: Place): boolean {
    const filled = ({ bindings }: Settings, { leaves }: Place): number =>
      leaves.flatMap(({ index }) => bindings.leaves[index]!.targets.filter(fills)).length;
    const alone = settingsAlone(this.settings)(place);
    return filled(this.settings, place) > filled(alone, alone.grammar.root);
  }

  /** A map takes the decoded form. No control fills a field within it, so its section can be written by itself. */
  private mapped(place: Place, forward: (value: unknown) => unknown, draft: unknown, hinted: boolean): unknown {
    const settings = settingsAlone(this.settings)(place.children[0]!);
    const read = chain((text: string) => decodeDocument(settings, fileOfText(settings, text)))(
      writtenFile(settings, draft),
    );
    if (isLeft(read) && this.run.auditing) auditRefusals(place.path, draft, read.left);
    if (isLeft(read)) return hinted ? undefined : this.complain(place, read.left);
    const value = attempt(forward, read.right);
    if (!(value instanceof Problem)) return value;
    return hinted ? undefined : this.complain(place, [errorOf(value)]);
  }

  private complain(place: Place, issues: readonly Issue[]): undefined {
    for (const issue of issues) this.issues.push({ ...issue, path: joinPath(this.pathOf(place), issue.path) });
    return undefined;
  }

  private pathOf({ parent, name }: Place): string {
    return parent ? joinPath(this.pathOf(parent), parent.tag === 'many' ? String(this.indices[parent.id]) : name) : '';
  }
}
