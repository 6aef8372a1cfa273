import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { type AnyLayout, settingsOrRefuse } from '../api/layout.js';
import { type Chunk, chunkOf, notAChunk } from '../engine/framing/source.js';
import { maskWith, starred } from '../engine/masking/masks.js';
import type { Listener, Report } from '../engine/read/listener.js';
import { Reader } from '../engine/read/reader.js';
import { planOf } from '../engine/record/plan.js';
import { total } from '../engine/record/single-fields.js';
import type { Step } from '../engine/record/steps.js';
import type { Settings } from '../engine/settings/settings.js';
import type { Dialect } from '../model/fields/dialect.js';
import { structurallyEqual } from '../model/fields/equal.js';
import { maskOf, sensitiveIn } from '../model/fields/sensitive.js';
import { isOption } from '../model/fields/values.js';
import { Collector } from '../model/issues/collector.js';
import { isObject, refuse } from '../model/issues/definition.js';
import { type Issues, joinPath } from '../model/issues/issue.js';
import { aString, checkOptions, listWith } from '../model/issues/options.js';
import type { Leaf } from '../model/sections/grammar.js';
import { jsonOf } from '../tables/json/print.js';
import { select } from '../tables/selection.js';
import { checkField } from './edit.js';
import { partAt } from './line-patch.js';
import { inOrder, type Matchable, matched, UNMATCHED } from './match.js';
import { HeldLine } from './original.js';
import { keyIn } from './spelling.js';

/** One difference between two files. `section` is the path of a record, and `field` the path of a field in it. */
export type Change =
  | {
      readonly kind: 'changed';
      readonly section: string;
      readonly field: string;
      readonly oldLine: number;
      readonly newLine: number;
      readonly old: unknown;
      readonly new: unknown;
    }
  | { readonly kind: 'added'; readonly section: string; readonly newLine: number; readonly new: unknown }
  | { readonly kind: 'removed'; readonly section: string; readonly oldLine: number; readonly old: unknown };

/** Options of `diff`. */
export interface DiffOptions {
  /** Compares only the records in this section. */
  readonly section?: string;
  /** The field by which records are matched. Their order is then no difference. */
  readonly key?: string;
  /** Fields that are not compared. */
  readonly ignoreFields?: readonly string[];
}

type Summary = Pick<Matchable, 'content' | 'numbered' | 'key'>;

/** A record that is summed up only if its text does not settle a comparison. */
class Compared extends HeldLine implements Matchable {
  private summary: Summary | undefined = undefined;

  constructor(
    private readonly summarize: (record: HeldLine) => Summary,
    ...line: ConstructorParameters<typeof HeldLine>
  ) {
    super(...line);
  }

  get content(): string {
    return (this.summary ??= this.summarize(this)).content;
  }

  get numbered(): string {
    return (this.summary ??= this.summarize(this)).numbered;
  }

  get key(): string | undefined {
    return (this.summary ??= this.summarize(this)).key;
  }
}

const isContainer = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (isObject(value) && Object.getPrototypeOf(value) === Object.prototype && !isOption(value));

const without = (value: unknown, [name = '', ...rest]: readonly string[]): unknown => {
  if (!isContainer(value) || !Object.hasOwn(value, name)) return value;
  const inner = rest.length > 0 ? without(value[name], rest) : undefined;
  return Array.isArray(value) ? value.with(Number(name), inner) : { ...value, [name]: inner };
};

/** The paths of the innermost parts in which two values differ. */
const differences = (a: unknown, b: unknown, path: string): string[] => {
  if (structurallyEqual(a, b)) return [];
  const isAlike = isContainer(a) && isContainer(b) && Object.keys(a).join() === Object.keys(b).join();
  return isAlike ? Object.keys(a).flatMap((name) => differences(a[name], b[name], joinPath(path, name))) : [path];
};

const contentOf = (value: unknown): string => {
  try {
    return JSON.stringify(value) ?? '';
  } catch {
    return jsonOf(value);
  }
};

/** The names of the fields that share their columns with a sensitive one, and so hold its text. */
const besideSensitive = (step: Step): string[] => {
  if (step.kind !== 'group')
    return 'inner' in step ? besideSensitive(step.inner) : step.kind === 'repeat' ? besideSensitive(step.item) : [];
  return step.areas.flatMap(({ members }) =>
    members.length > 1 && members.some(({ node }) => sensitiveIn(node))
      ? members.map(({ name }) => name)
      : members.flatMap((member) => besideSensitive(member.step)),
  );
};

const maskedValue = ({ field }: Leaf, value: unknown, dialect: Dialect): unknown => {
  const mask = maskOf(field, dialect);
  return mask ? maskWith(starred, new Set(besideSensitive(planOf(field)))).value(mask.value(value)) : value;
};

/** Reads two files and compares them. A wrong option throws a `DefinitionError`. */
export class Comparer {
  private readonly files: [Compared[], Compared[]] = [[], []];
  private readonly leaves: readonly Leaf[];
  private readonly ignored: readonly string[][];

  /** `present` gives the form in which a record's value is compared and shown. */
  constructor(
    private readonly settings: Settings,
    private readonly options: DiffOptions,
    private readonly present: (leaf: Leaf, value: unknown) => unknown = (_, value) => value,
  ) {
    const { section, key, ignoreFields = [] } = options;
    const chosen = section === undefined ? undefined : select(settings.grammar, section);
    if (chosen?._tag === 'Left') refuse('diff', chosen.left);
    this.leaves =
      chosen?._tag === 'Right' ? chosen.right.flatMap((one) => one.section.leaves) : settings.grammar.leaves;
    for (const path of [...ignoreFields, ...(key === undefined ? [] : [key])]) checkField('diff', this.leaves, path);
    this.ignored = ignoreFields.map((path) => path.split('.'));
  }

  /** The reader for the old file, 0, or for the new one. */
  reader(side: 0 | 1, issue: Report): Reader {
    const { settings, options, leaves, ignored } = this;
    // A running number that is checked only repeats the record's place. One that is not may have stayed with the record.
    const [checked, unchecked] = [true, false].map((isChecked) =>
      settings.bindings.leaves.map(({ targets }) =>
        targets.flatMap(({ counter: { control }, field }) =>
          control.kind === 'ordinal' && (control.check !== false) === isChecked ? [field.path.split('.')] : [],
        ),
      ),
    );
    const isWanted = settings.grammar.leaves.map((leaf) => leaves.includes(leaf));
    const summarize = ({ leaf, value: decoded }: HeldLine): Summary => {
      const value = this.present(leaf, decoded);
      const key = keyIn(value, options.key);
      const withNumbers = checked![leaf.index]!.reduce(without, ignored.reduce(without, value));
      const bare = unchecked![leaf.index]!.reduce(without, withNumbers);
      const numbered = contentOf(withNumbers);
      return {
        numbered,
        content: bare === withNumbers ? numbered : contentOf(bare),
        key: key === undefined ? key : contentOf(key),
      };
    };
    let text = '';
    const record: Listener['record'] = (leaf, line, value) => {
      if (leaf && isWanted[leaf.index])
        this.files[side].push(new Compared(summarize, settings, leaf, line, text, value));
    };
    return new Reader(settings, { issue, seen: (line) => void (text = line.text), record }, false);
  }

  /** In the order of the new file, with each removal where it was. */
  *changes(): Generator<Change, void> {
    const [olds, news] = this.files;
    const matches = matched(olds, news);
    const stays = inOrder(matches);
    // With no key, a record that moved is one that went and one that came.
    const isPaired = (index: number): boolean =>
      matches[index] !== UNMATCHED && (!!stays[index] || news[index]!.key !== undefined);
    const paired = new Uint8Array(olds.length);
    matches.forEach((old, index) => isPaired(index) && (paired[old] = 1));
    const shown = ({ leaf, value }: Compared): unknown =>
      maskedValue(leaf, this.present(leaf, value), this.settings.dialect);
    const compared = ({ leaf, value }: Compared): unknown => this.ignored.reduce(without, this.present(leaf, value));
    let next = 0;
    for (let index = 0; index <= news.length; index++) {
      const fresh = news[index];
      const until = !fresh ? olds.length : stays[index] ? matches[index]! + 1 : 0;
      for (; next < until || paired[next] === 0; next++) {
        const gone = olds[next]!;
        if (!paired[next]) yield { kind: 'removed', section: gone.leaf.path, oldLine: gone.line, old: shown(gone) };
      }
      if (!fresh) return;
      const [section, newLine, old] = [
        fresh.leaf.path,
        fresh.line,
        isPaired(index) ? olds[matches[index]!] : undefined,
      ];
      if (!old) yield { kind: 'added', section, newLine, new: shown(fresh) };
      else if (old.text !== fresh.text)
        for (const field of differences(compared(old), compared(fresh), ''))
          yield {
            kind: 'changed',
            section,
            field,
            oldLine: old.line,
            newLine,
            old: partAt(shown(old), field),
            new: partAt(shown(fresh), field),
          };
    }
  }
}

const DIFF_OPTIONS = { section: aString, key: aString, ignoreFields: listWith(aString) };

/** How the values of two files differ, field by field. Spelling is no difference, and sensitive values are masked. */
export const diff = (
  layout: AnyLayout,
  before: Chunk,
  after: Chunk,
  options: DiffOptions = {},
): Either<Issues, Change[]> => {
  const settings = settingsOrRefuse('diff', layout);
  const comparer = new Comparer(settings, checkOptions('diff', options, DIFF_OPTIONS));
  return total(() => {
    const errors = ([0, 1] as const).flatMap((side) => {
      const input = [before, after][side];
      const [chunk, collector] = [chunkOf(input), new Collector(settings.maxIssues)];
      const reader = comparer.reader(side, collector.report);
      if (chunk === undefined) return [notAChunk(input)];
      reader.push(chunk);
      reader.end();
      return collector
        .errors()
        .map((issue) => ({ ...issue, message: `in the ${side ? 'new' : 'old'} file, ${issue.message}` }));
    });
    return errors.length > 0 ? left(errors as Issues) : right([...comparer.changes()]);
  });
};
