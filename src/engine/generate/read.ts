// The generator for reading: one walk of a record's plan, which hands each part to a builder.
import { sharedEnd } from '../../model/fields/dependence.js';
import type { OptionMakers } from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { areAscii, isRun, type Sliceable } from '../../model/fields/fast/scan.js';
import type { SizedNode } from '../../model/fields/types/sized.js';
import { Problem } from '../../model/issues/problem.js';
import { UNKNOWN } from '../record/context.js';
import { countOf } from '../record/earlier-fields.js';
import {
  type AreaStep,
  type CombinatorStep,
  fieldsIn,
  type GroupStep,
  kindOfStep,
  type RepeatStep,
  type Slot,
  standsAlone,
  type Step,
} from '../record/steps.js';
import { type Adding, type Builder, type ObjectBuilder, ValueBuilder, valueOf } from './builder.js';
import { ScalarSource, type Tally } from './read-scalar.js';
import { quotedKey, runsOf } from './source.js';

/**
 * Reads a line that has one code a column and is at least as long as its record. Gives `UNKNOWN` wherever the interpreter
 * would report anything, but for the warnings that it was made to count.
 */
export type FastRead = (text: Sliceable, codes: Uint8Array, start: number, end: number, words: DataView) => unknown;

/** To optimise the code of more fields than this takes longer than to call one small function for all that are alike. */
const VERY_WIDE = 64;

const repeatIn = (step: Step): RepeatStep | undefined => {
  if (step.kind === 'group')
    return step.areas.flatMap(({ members }) => members.flatMap((slot) => repeatIn(slot.step) ?? []))[0];
  return step.kind === 'repeat' ? step : 'inner' in step ? repeatIn(step.inner) : undefined;
};

/** What the engine of a repeat has beside its kind of step. */
export interface Reserving {
  generateReserved(source: ReaderSource, group: GroupStep, at: string, into: Builder): void;
}

/** A builder that may take over the code for a step. */
export interface Copying {
  /** Says whether it did. */
  copy(source: ReaderSource, step: Step, at: string): boolean;
}

/** Past a record of varying width only blanks may stand, and then only in a line that needs no closer look. */
const endsAt = (codes: Uint8Array, start: number, last: number, end: number): boolean =>
  last === end || (isRun(codes, last, end, 32) && areAscii(codes, start, last, 32));

/** Beside the variables of its base class, `x` counts the columns that fields of varying width have taken beyond their least. */
export class ReaderSource extends ScalarSource {
  /** The expressions for the earlier fields in view, by their paths. */
  earlier: ReadonlyMap<string, string> = new Map();
  /** A record that states its length may end within its last shared columns. */
  readonly mayEndEarly: boolean;
  private readonly least: number;

  constructor(
    private readonly plan: Step,
    dialect: Dialect,
    tally?: Tally,
  ) {
    super(dialect, tally);
    this.mayEndEarly = !!dialect.raw?.prefixed;
    this.least = plan.width - (this.mayEndEarly ? sharedEnd(plan.node) : 0);
    this.add('let x = 0;');
    if (this.mayEndEarly) this.require(`p + ${this.least} <= end`);
  }

  /** The whole record. */
  readonly record: Adding = (into) => {
    const { plan, dialect } = this;
    this.step(plan, 'p', into, this.mayEndEarly);
    if (!plan.varies || plan.open) return;
    const last = `p+${plan.width}+x`;
    const pads = (this.mayEndEarly ? [32] : [32, 0]).map((code) => `${this.constant(isRun)}(b, ${last}, end, ${code})`);
    this.require(dialect.raw ? pads.join(' || ') : `${this.constant(endsAt)}(b, p, ${last}, end)`);
  };

  returning(value: string): FastRead {
    this.add(`return ${value};`);
    return this.build();
  }

  /** Adds the code for a step, and gives the variable that holds its value. */
  valueAt(step: Step, at: string, last = false): string {
    return valueOf((into) => this.step(step, at, into, last), this);
  }

  /** With `last`, the line may end within the step's shared columns. */
  step(step: Step, at: string, into: Builder & Partial<Copying>, last = false): void {
    if (into.copy?.(this, step, at)) return;
    switch (step.kind) {
      case 'scalar':
        if (step.node.tag === 'sized') return into.scalar({ value: this.sized(step.node, at) }, step.node.holds);
        return this.scalar(step, at, step.valued ? into : undefined);
      case 'group':
        return step.node.reserve ? this.reserved(step, at, into, last) : this.group(step, at, into, last);
      case 'combinator':
        return this.combinator(step, at, into, last);
      default:
        return kindOfStep(step).generateRead(this, step, at, into);
    }
  }

  private combinator({ node, inner }: CombinatorStep, at: string, into: Builder, last: boolean): void {
    const isChecked = node.tag === 'refine' && !this.dialect.waived.has(node.code);
    if (!isChecked && node.tag !== 'map') return this.step(inner, at, into, last);
    const value = this.valueAt(inner, at, last);
    if (node.tag === 'refine') this.require(`${this.constant(node.accepts)}(${value})`);
    else this.require(`!((${value} = ${this.constant(node.forward)}(${value})) instanceof ${this.constant(Problem)})`);
    into.value(value);
  }

  grow(columns: string | number): void {
    this.require(`p + ${this.least} + (x += ${columns}) <= end`);
  }

  count(path: string, most: number, least = 0): string {
    const count = this.declare(`${this.constant(countOf)}(${this.earlier.get(path)})`);
    this.require(`${count} >= ${least} && ${count} <= ${most}`);
    return count;
  }

  private sized({ from, type }: SizedNode, at: string): string {
    const { raw } = this.dialect;
    if (type.binary) this.require('false');
    const [start, width] = [this.declare(at), this.count(from, Infinity)];
    this.grow(width);
    const slice = `s.slice(${start}, ${start}+${width})`;
    if (!raw) return this.declare(slice);
    const decoded = `${this.constant(raw.textOf)}(${this.columns(start, `${start}+${width}`)})`;
    const text = this.declare(`${this.isSpelled(start, width)} ? ${slice} : ${decoded}`);
    this.require(`typeof ${text} === 'string'`);
    return text;
  }

  /** Only repeats vary within reserved room, so they carry the code for it. */
  private reserved(group: GroupStep, at: string, into: Builder, last: boolean): void {
    if (last) this.require(`${at}+${group.width} <= end`);
    const repeat = repeatIn(group);
    if (repeat) (repeat.node.engine as Reserving).generateReserved(this, group, at, into);
    else into.value(this.interpreted(group, at));
  }

  group(group: GroupStep, at: string, into: Builder, last: boolean): void {
    const outer = this.earlier;
    const origin = this.declare(group.varies || group.node.reserve ? `${at}-x` : at);
    const start = group.varies || group.node.reserve ? `${origin}+x` : origin;
    const slots = group.areas.flatMap((area) => area.members.map((slot) => ({ area, slot })));
    const order = new Map(group.node.members.map(({ name }, i) => [name, i]));
    const runs = runsOf(
      slots.sort((a, b) => order.get(a.slot.name)! - order.get(b.slot.name)!),
      ({ area, slot }) => (standsAlone(area) ? fieldsIn(slot.step) : undefined),
    );
    const parts = new Map<Slot, Adding>();
    const isVeryWide = fieldsIn(group) > VERY_WIDE;
    const addEachApart = (members: typeof slots, from: string, object: ObjectBuilder): void => {
      for (const { area, slot } of members) {
        const at = this.declare(`${from}+${area.from}`);
        const part: Adding = (inner) =>
          this.apart(
            [at],
            inner instanceof ValueBuilder ? inner.variable : object.cursor,
            () => (object.resume?.(), this.step(slot.step, at, inner)),
          );
        if (slot.step.valued) object.member(slot.name, part);
        else valueOf((inner) => this.step(slot.step, at, inner), this);
      }
    };
    const addAll = (members: typeof slots, from: string, object: ObjectBuilder): void => {
      for (const { area, slot } of members) {
        if (slot === area.members[0])
          this.area(area, from, last && area.last).forEach((part, i) => parts.set(area.members[i]!, part));
        if (slot.step.valued) object.member(slot.name, parts.get(slot)!);
        else valueOf(parts.get(slot)!, this);
      }
    };
    into.object(
      group.keys,
      runs.some(({ isApart }) => isApart),
      (object) => {
        for (const { members, isApart } of runs) {
          const from = isApart ? this.declare(start) : start;
          if (isApart)
            this.apart(
              [from],
              object.cursor,
              () => (object.resume?.(), (isVeryWide ? addEachApart : addAll)(members, from, object)),
            );
          else addAll(members, from, object);
        }
      },
    );
    this.earlier = outer;
  }

  /** Adds what must be known of an area at once, and gives the code for each of its members. */
  private area(area: AreaStep, start: string, last: boolean): Adding[] {
    const from = this.declare(start);
    const parts: Adding[] = area.engine?.generateRead(this, area, from, last) ?? [
      (into) => this.step(area.members[0].step, `${from}+${area.from}`, into, last),
    ];
    if (area.members.every(({ links }) => links.length === 0)) return parts;
    return parts.map((part, i) => {
      const value = valueOf(part, this);
      for (const { path, names } of area.members[i]!.links) {
        const inner = names.slice(1).map((key) => `?.[${quotedKey(key)}]`);
        this.earlier = new Map([...this.earlier, [path, `(${value}${inner.join('')} ?? null)`]]);
      }
      return (into) => into.value(value);
    });
  }
}

export const compileReader = (plan: Step, dialect: Dialect, tally?: Tally): FastRead => {
  const source = new ReaderSource(plan, dialect, tally);
  return source.returning(valueOf(source.record, source));
};

/** For code that reads only some fields. It leaves a line of blanks to the interpreter, since the others may refuse it. */
export const unlessBlank = (read: FastRead, { raw }: Dialect): FastRead =>
  raw
    ? read
    : (text, codes, start, end, words) =>
        isRun(codes, start, end, 32) ? UNKNOWN : read(text, codes, start, end, words);

/** Adds the code for a part that is null where the condition `isNull` holds. */
export const addNullable = (
  source: ReaderSource,
  isNull: string,
  option: OptionMakers | false,
  into: Builder,
  part: Adding,
): void => {
  source.add(`if (${isNull}) {`);
  into.null(option);
  source.add('} else {');
  into.present(option, part);
  source.add('}');
};
