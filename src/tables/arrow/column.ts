// The buffers of a batch. A slot is written by its index and may be written again, so a row can be given up midway.
import { Data, type DataType, Field, List, Struct } from 'apache-arrow';
import type { Named } from '../../model/fields/description.js';
import type { Sliceable } from '../../model/fields/fast/scan.js';
import { copyCodes } from '../decode/put-text.js';

type Numbers = Uint8Array | Int32Array | Float64Array;

const grown = <A extends Numbers>(old: A, length: number): A => {
  const made = new (old.constructor as new (length: number) => A)(length);
  made.set(old);
  return made;
};

const bitsOf = (flags: Uint8Array, count: number): Uint8Array => {
  const bits = new Uint8Array((count + 7) >> 3);
  const words = new Int32Array(flags.buffer, 0, (count >> 3) << 1);
  // The multiplication gathers the lowest bit of each of four bytes.
  const four = (word: number): number => Math.imul(word, 0x10204080) >>> 28;
  for (let i = 0; i < count >> 3; i++) bits[i] = four(words[2 * i]!) | (four(words[2 * i + 1]!) << 4);
  for (let i = count & ~7; i < count; i++) bits[i >> 3]! |= flags[i]! << (i & 7);
  return bits;
};

export abstract class Column {
  /** A byte a slot, if the column is nullable. */
  valid: Uint8Array | undefined;
  metadata: Map<string, string> | undefined;
  private slots = 0;

  abstract get type(): DataType;
  /** The bytes that the first slots take. */
  abstract size(count: number): number;
  protected abstract resize(slots: number): void;
  protected abstract clear(at: number): void;
  protected abstract copy(at: number, data: Data, from: number, count: number): void;
  protected abstract parts(count: number): { offsets?: Int32Array; values?: Numbers; children?: Data[] };

  nullable(): void {
    this.valid = new Uint8Array(0);
  }

  reserve(slots: number): void {
    if (slots <= this.slots) return;
    this.slots = Math.max(slots, 2 * this.slots);
    this.valid &&= grown(this.valid, this.slots);
    this.resize(this.slots);
  }

  /** Fills a slot that is null, or that lies within a null. */
  blank(at: number): void {
    if (this.valid) this.valid[at] = 0;
    this.clear(at);
  }

  /** Copies slots from the `data` of a column of the same type. */
  append(at: number, data: Data, from: number, count: number): void {
    if (this.valid) for (let i = 0; i < count; i++) this.valid[at + i] = Number(data.getValid(from + i));
    this.copy(at, data, from, count);
  }

  /** It shares the buffers, so it lasts only until the next write. */
  data(count: number): Data {
    const { offsets, values, children } = this.parts(count);
    const bits = this.valid && bitsOf(this.valid, count);
    return new Data(this.type, 0, count, bits ? -1 : 0, [offsets, values, bits, undefined] as never, children);
  }
}

export const fieldOf = ({ name, node }: Named<Column>): Field =>
  new Field(name, node.type, node.valid !== undefined, node.metadata);

/** A column with `stride` array elements for each slot. An integer takes one, two or four words, the lowest first. */
export class FixedColumn extends Column {
  constructor(
    readonly type: DataType,
    public values: Numbers,
    readonly stride = 1,
  ) {
    super();
  }

  size(count: number): number {
    return count * this.stride * this.values.BYTES_PER_ELEMENT;
  }

  putBigInt(at: number, value: bigint): void {
    for (let i = 0; i < this.stride; i++, value >>= 32n)
      this.values[at * this.stride + i] = Number(value & 0xffffffffn);
  }

  protected resize(slots: number): void {
    this.values = grown(this.values, slots * this.stride);
  }

  protected clear(at: number): void {
    for (let i = 0; i < this.stride; i++) this.values[at * this.stride + i] = 0;
  }

  protected copy(at: number, data: Data, from: number, count: number): void {
    const { values, stride } = this;
    const given = data.values as Uint8Array;
    if (values instanceof Uint8Array)
      for (let i = 0; i < count; i++) values[at + i] = (given[(from + i) >> 3]! >> ((from + i) & 7)) & 1;
    else {
      const start = given.byteOffset + this.size(from);
      values.set(
        new (values.constructor as typeof Int32Array)(given.buffer as ArrayBuffer, start, count * stride),
        at * stride,
      );
    }
  }

  protected parts(count: number): { values: Numbers } {
    const { values } = this;
    if (values instanceof Uint8Array) return { values: bitsOf(values, count) };
    return { values: new (this.type.ArrayType as typeof Int32Array)(values.buffer as ArrayBuffer) };
  }
}

abstract class VaryingColumn extends Column {
  offsets = new Int32Array(1);

  protected resize(slots: number): void {
    this.offsets = grown(this.offsets, slots + 1);
  }

  protected clear(at: number): void {
    this.offsets[at + 1] = this.offsets[at]!;
  }

  /** Takes the bytes or items that the offsets count. */
  protected abstract copyContents(at: number, data: Data, from: number, count: number): void;

  protected copy(at: number, data: Data, from: number, count: number): void {
    const [given, { offsets }] = [data.valueOffsets as Int32Array, this];
    const shift = offsets[at]! - given[from]!;
    for (let i = 1; i <= count; i++) offsets[at + i] = given[from + i]! + shift;
    this.copyContents(offsets[at]!, data, given[from]!, given[from + count]! - given[from]!);
  }
}

const encoder = new TextEncoder();

export class TextColumn extends VaryingColumn {
  bytes = new Uint8Array(256);
  /** A view of `bytes`. */
  words = new DataView(this.bytes.buffer);

  constructor(readonly type: DataType) {
    super();
  }

  size(count: number): number {
    return 4 * count + this.offsets[count]!;
  }

  /** Makes room for at least so many bytes in all. */
  grow(length: number): void {
    this.bytes = grown(this.bytes, Math.max(length, 2 * this.bytes.length));
    this.words = new DataView(this.bytes.buffer);
  }

  put(at: number, text: string): void {
    const start = this.offsets[at]!;
    if (start + 3 * text.length > this.bytes.length) this.grow(start + 3 * text.length);
    const { bytes } = this;
    let seen = 0;
    for (let i = 0; i < text.length; i++) seen |= bytes[start + i] = text.charCodeAt(i);
    this.offsets[at + 1] = start + (seen < 128 ? text.length : encoder.encodeInto(text, bytes.subarray(start)).written);
  }

  /** Some columns of a line that are not all ASCII. */
  putCodes(at: number, line: Sliceable, codes: Uint8Array, from: number, to: number): void {
    const start = this.offsets[at]!;
    if (start + 3 * (to - from) > this.bytes.length) this.grow(start + 3 * (to - from));
    const end = copyCodes(this.bytes, start, line, codes, from, to, 0, 0);
    if (end < 0) this.put(at, line.slice(from, to));
    else this.offsets[at + 1] = end;
  }

  protected copyContents(at: number, data: Data, from: number, count: number): void {
    if (at + count > this.bytes.length) this.grow(at + count);
    this.bytes.set((data.values as Uint8Array).subarray(from, from + count), at);
  }

  protected parts(count: number): { offsets: Int32Array; values: Uint8Array } {
    return { offsets: this.offsets.subarray(0, count + 1), values: this.bytes };
  }
}

export class ListColumn extends VaryingColumn {
  constructor(readonly item: Column) {
    super();
  }

  get type(): DataType {
    return new List(fieldOf({ name: 'item', node: this.item }));
  }

  size(count: number): number {
    return 4 * count + this.item.size(this.offsets[count]!);
  }

  /** Gives the slot of the first item. */
  open(at: number, length: number): number {
    const first = this.offsets[at]!;
    this.item.reserve((this.offsets[at + 1] = first + length));
    return first;
  }

  protected copyContents(at: number, data: Data, from: number, count: number): void {
    this.item.reserve(at + count);
    this.item.append(at, data.children[0]!, from, count);
  }

  protected parts(count: number): { offsets: Int32Array; children: Data[] } {
    return { offsets: this.offsets.subarray(0, count + 1), children: [this.item.data(this.offsets[count]!)] };
  }
}

export class StructColumn extends Column {
  constructor(readonly members: readonly Named<Column>[]) {
    super();
  }

  get type(): Struct {
    return new Struct(this.members.map(fieldOf));
  }

  size(count: number): number {
    return this.members.reduce((sum, { node }) => sum + node.size(count), 0);
  }

  protected resize(slots: number): void {
    for (const { node } of this.members) node.reserve(slots);
  }

  protected clear(at: number): void {
    for (const { node } of this.members) node.blank(at);
  }

  protected copy(at: number, data: Data, from: number, count: number): void {
    this.members.forEach(({ node }, i) => node.append(at, data.children[i]!, from, count));
  }

  protected parts(count: number): { children: Data[] } {
    return { children: this.members.map(({ node }) => node.data(count)) };
  }
}
