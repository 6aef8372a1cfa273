// Records are compared by their text as the layout writes it, so that two spellings of one value are equal.
import { outputFor } from '../engine/framing/raw-output.js';
import { roomToWrite } from '../engine/generate/write.js';
import { cellAt } from '../engine/record/cells.js';
import { prepare } from '../engine/record/combinators.js';
import type { Settings } from '../engine/settings/settings.js';
import { Columns } from '../model/fields/columns.js';
import { isObject } from '../model/issues/definition.js';
import { spelled } from '../model/issues/words.js';
import type { Leaf } from '../model/sections/grammar.js';
import { jsonOf } from '../tables/json/print.js';
import { partAt, writtenLine } from './line-patch.js';
import type { Matchable } from './match.js';
import type { OldRecord } from './original.js';

/** A record of the file to be written. */
export interface NewRecord {
  readonly leaf: Leaf;
  /** What `encode` would be given. */
  readonly value: unknown;
  /** The index of the old record that it is, if that is known. */
  readonly old?: number | undefined;
  /** An old record that is equal to it, and stands in for `value`. */
  readonly twin?: OldRecord | undefined;
}

/** The record's value after its `withDefault` and `normalize`, or a `Problem`. */
export const inputOf = ({ leaf, value, twin }: NewRecord, { dialect }: Settings): unknown =>
  prepare(leaf, twin ? twin.value : value, dialect);

interface Spelled extends Matchable {
  /** As the layout writes it, followed by whatever cannot be written. */
  readonly text: string;
}

/** The part of a record's value that a key names. Undefined if that kind of record has no such field. */
export const keyIn = (value: unknown, key: string | undefined): unknown =>
  key === undefined || !isObject(value) ? undefined : partAt(value, key);

/** Gives the form in which records are compared, in which `20.5` is `20.50`. */
export const spellerFor = (
  settings: Settings,
  key: string | undefined,
): ((leaf: Leaf, prepared: unknown) => Spelled) => {
  const { dialect, generated, bindings, grammar } = settings;
  const output = outputFor(settings, dialect);
  const keys = grammar.leaves.map(({ record }) => (key === undefined ? undefined : cellAt(record.body, key)));
  const ordinals = bindings.leaves.map(({ targets }) =>
    targets.filter(({ counter }) => counter.control.kind === 'ordinal'),
  );
  return (leaf, prepared) => {
    output.reserve(roomToWrite(leaf));
    const end = generated.writer(leaf)?.write(prepared, output.bytes, 0) ?? -1;
    const slow = end < 0 ? writtenLine(leaf, prepared, dialect) : undefined;
    const text = slow
      ? slow.text + slow.findings.map(({ path, problem }) => `\n${path} ${spelled(problem.cause)}`).join('')
      : output.textAt(0, end);
    const content = ordinals[leaf.index]!.reduce(
      (rest, { field: { from, node } }) => rest.slice(0, from) + ' '.repeat(node.width) + rest.slice(from + node.width),
      text,
    );
    const cell = keys[leaf.index];
    const given = cell ? new Columns(text, dialect.unit).slice(cell.from, cell.to) : keyIn(prepared, key);
    return { leaf, text, content, numbered: text, key: given === undefined ? undefined : jsonOf(given) };
  };
};

type Speller = ReturnType<typeof spellerFor>;

/** An old record, which is spelled only if its own text does not settle a comparison. */
export class OldSpelling implements Matchable {
  readonly leaf: Leaf;
  readonly text: string;
  private known: Spelled | undefined = undefined;

  constructor(
    private readonly record: OldRecord,
    private readonly spell: Speller,
    private readonly settings: Settings,
  ) {
    this.leaf = record.leaf;
    this.text = record.text;
  }

  get spelled(): Spelled {
    return (this.known ??= this.spell(this.leaf, inputOf(this.record, this.settings)));
  }

  get content(): string {
    return this.spelled.content;
  }

  get numbered(): string {
    return this.spelled.numbered;
  }

  get key(): string | undefined {
    return this.spelled.key;
  }
}

export const spellingOf = (record: NewRecord, spell: Speller, settings: Settings): Spelled | OldSpelling =>
  record.twin ? new OldSpelling(record.twin, spell, settings) : spell(record.leaf, inputOf(record, settings));

export const tidyText = (one: Spelled | OldSpelling): string => (one instanceof OldSpelling ? one.spelled : one).text;
