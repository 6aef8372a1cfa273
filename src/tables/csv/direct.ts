// Generated code that takes a plain CSV row straight to its line. It gives up any row that needs a second look.
import { UTF_8 } from '../../engine/encodings/encoding.js';
import { Output } from '../../engine/framing/output.js';
import { ifPossible, runsOf } from '../../engine/generate/source.js';
import { roomToWrite, WriterSource } from '../../engine/generate/write.js';
import { planOf } from '../../engine/record/plan.js';
import type { Step } from '../../engine/record/steps.js';
import { type FieldNode, hasLayer, layersOf } from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { scanInteger } from '../../model/fields/fast/scan.js';
import type { Scalar } from '../../model/fields/field-type.js';
import type { TextNode } from '../../model/fields/types/text.js';
import { isHeldAs } from '../../model/fields/value-type.js';
import type { Leaf } from '../../model/sections/grammar.js';
import { isScalar, type Part } from './columns.js';
import type { CsvDialect } from './dialect.js';
import type { Header } from './header.js';
import { columnsIn, isOrdinary, putLetters } from './letters.js';
import { isShortestDouble, plainCellOf } from './plain-cell.js';
import { RowReader } from './row-reader.js';

const [SPACE, QUOTE, APOSTROPHE, PLUS, EQUALS] = [32, 34, 39, 43, 61];

export interface DirectRow {
  /** Writes the row between two indices of a text, whose codes are given too, and says whether it could. */
  write(text: string, codes: Uint8Array, start: number, end: number): boolean;
  /** The lines since the last call. */
  take(): Uint8Array;
}

/** A piece of the line: so many blanks, or a field. A field with no value, such as a filler, has no part. */
type Piece = number | { readonly step: Step; readonly part: Part | undefined };

const joined = (lists: readonly (Piece[] | undefined)[]): Piece[] | undefined =>
  lists.every((list) => list !== undefined) ? lists.flat() : undefined;

/** The line with its groups and repeats spread out. Undefined unless each field has a fixed place and one cell. */
const piecesOf = (step: Step, given: Part | undefined, mayBeLeftOut = false): Piece[] | undefined => {
  if (!given || isScalar(given.shape)) {
    // Its empty cell is null, but it takes its default if its whole group is empty.
    const dependsOnGroup = mayBeLeftOut && hasLayer(step.node, 'default') && hasLayer(step.node, 'nullable');
    return step.varies || dependsOnGroup || (!given && step.valued) ? undefined : [{ step, part: given }];
  }
  if (given.shape.tag === 'omittable') return piecesOf(step, given.parts[0], true);
  const { shape, parts } = given;
  if (step.kind === 'repeat' && shape.tag === 'list' && !step.node.flexible)
    return joined(parts.map((item) => piecesOf(step.item, item, mayBeLeftOut)));
  if (step.kind !== 'group' || shape.tag !== 'object') return undefined;
  if (step.node.reserve || step.links.length > 0 || step.areas.some(({ shared }) => shared)) return undefined;
  const partsByName = new Map(shape.members.map(({ name }, i) => [name, parts[i]]));
  const areas = step.areas.toSorted((a, b) => a.from - b.from);
  const endOf = (i: number): number => (areas[i] ? areas[i].from + areas[i].width : 0);
  return joined([
    ...areas.flatMap(({ from, members: [member] }, i) => [
      [from - endOf(i - 1)],
      piecesOf(member.step, member.step.valued ? partsByName.get(member.name) : undefined, mayBeLeftOut),
    ]),
    [step.width - endOf(areas.length - 1)],
  ]);
};

/** What `findCells` found: the row must go the long way, it is all ASCII, or it is not. */
const [IRREGULAR, ASCII, BEYOND_ASCII] = [0, 1, 2];

/**
 * Notes where each cell starts, and where one more would. It fails on another number of cells, a byte that `stops`
 * marks, a blank to trim, and what a spreadsheet may have done to a cell.
 */
const findCells = (
  codes: Uint8Array,
  from: number,
  end: number,
  starts: Int32Array,
  stops: Uint8Array,
  delimiter: number,
): number => {
  const last = starts.length - 1;
  let bits = 0;
  for (let i = 0; i < last; i++) {
    starts[i] = from;
    let to = from;
    for (let code; stops[(code = codes[to]!)] === 0; to++) bits |= code;
    if (i === last - 1 ? to !== end : codes[to] !== delimiter) return IRREGULAR;
    if (to > from) {
      const first = codes[from];
      if (first === SPACE || first === APOSTROPHE || first === EQUALS || codes[to - 1] === SPACE) return IRREGULAR;
      if (to - from > 3 && codes[to - 3] === PLUS) return IRREGULAR;
    }
    from = to + 1;
  }
  starts[last] = from;
  return bits < 128 ? ASCII : BEYOND_ASCII;
};

/** In the generated code, `s` is the CSV, `c` its codes, and `a` says that the row is all ASCII. */
class DirectSource extends WriterSource {
  constructor(
    dialect: Dialect,
    private readonly options: CsvDialect,
    private readonly positions: Header['positions'],
    private readonly starts: Int32Array,
  ) {
    super(dialect, 's, c, a, b, p');
  }

  /** In a wide record each field is a call, so that fields which are alike share their code. */
  pieces(pieces: readonly Piece[]): void {
    for (const { members, isApart } of runsOf(pieces, (piece) => (typeof piece === 'number' ? 0 : 1))) {
      if (isApart) this.apart([], 'p', () => members.forEach((piece) => this.apart([], 'p', () => this.piece(piece))));
      else members.forEach((piece) => this.piece(piece));
    }
  }

  private piece(piece: Piece): void {
    if (typeof piece === 'number') return this.blanks(piece);
    const { step, part } = piece;
    const position = this.positions[part?.columns[0]?.id ?? -1];
    if (!part || position === undefined) return this.step(step, this.declare('undefined'));
    const [starts, index] = [this.constant(this.starts), this.constant(position)];
    const [from, to] = [this.declare(`${starts}[${index}]`), this.declare(`${starts}[${index} + 1] - 1`)];
    const [core, ...wrappers] = layersOf(step.node).toReversed() as [Scalar, ...FieldNode[]];
    const isBare = wrappers.every(({ tag }) => tag === 'at' || tag === 'hint' || tag === 'default');
    const canCopy = isBare && this.canCopy(core, from, to);
    const copy = canCopy && core.type.fastWrite?.(core, this, `s.slice(${from}, ${to})`, { from, to });
    if (copy) this.add(`if (${to} > ${from} && ${canCopy} && ${copy}) p += ${core.width}; else`);
    if (copy && core.tag === 'text' && this.keepsLetters(core as TextNode)) {
      const letters = `${this.constant(putLetters)}(b, p, ${core.width}, s, ${from}, ${to}, ${this.constant(columnsIn(this.dialect))})`;
      this.add(`if (${to} > ${from} && (t = ${letters}) >= 0) p = t; else`);
    }
    this.add('{');
    const isWhole = isHeldAs('number', core.holds) && plainCellOf(part.shape, this.options)('1') === 1;
    const read = isWhole
      ? `${this.constant(scanInteger)}(c, ${from}, ${to}, true)`
      : `${this.constant(plainCellOf(part.shape, this.options))}(s.slice(${from}, ${to}))`;
    const empty = new RowReader(part, this.positions, { ...this.options }).read([], []);
    const value = this.declare(`${to} === ${from} ? ${this.constant(empty)} : ${read}`);
    this.require(`${to} === ${from} || ${isWhole ? `${value} === ${value}` : `${value} !== undefined`}`);
    this.step(step, value);
    this.add('}');
  }

  /** The condition under which a cell is spelled just as its value is, if it can be. */
  private canCopy({ holds }: Scalar, from: string, to: string): string | false {
    if (holds.is === 'double')
      return `${this.constant(isShortestDouble)}(c, ${from}, ${to}, ${this.constant(this.options)})`;
    return (
      (holds.is === 'string' || holds.is === 'numeral') &&
      !('pattern' in holds) &&
      (holds.is === 'string' ? 'a' : 'true')
    );
  }

  private keepsLetters({ align, ascii, prose, case: upper }: TextNode): boolean {
    return align === 'left' && !upper && !ascii && !(prose && this.dialect.ascii);
  }
}

/**
 * `ending` follows each line. A row with a cell that something `watches` is given up. Undefined unless each cell is one
 * field.
 */
export const compileDirect = (
  leaf: Leaf,
  dialect: Dialect,
  { row, positions, titles }: Header,
  options: CsvDialect,
  ending: string,
  watches: (position: number) => boolean,
): DirectRow | undefined => {
  const { delimiter = ',' } = options;
  const pieces = isScalar(row.shape) ? undefined : piecesOf(planOf(leaf.field), row)?.filter((piece) => piece !== 0);
  if (!pieces || !/^[\t!-~]$/.test(delimiter) || !titles.every(Boolean)) return undefined;
  const separator = delimiter.charCodeAt(0);
  const stops = Uint8Array.from({ length: 256 }, (_, code) =>
    Number(code < SPACE || code === 127 || code === QUOTE || code === separator),
  );
  const starts = new Int32Array(titles.length + 1);
  const source = new DirectSource(dialect, options, positions, starts);
  const write = ifPossible(() => {
    source.pieces(pieces);
    source.add('return p;');
    return source.build<(text: string, codes: Uint8Array, isAscii: boolean, bytes: Uint8Array, at: number) => number>();
  });
  if (!write || source.needsReadingBack) return undefined;
  const watched = [...titles.keys()].filter(watches);
  const isWatched = (position: number): boolean => starts[position + 1]! - starts[position]! > 1 && watches(position);
  const [room, output, columns] = [roomToWrite(leaf), new Output(), columnsIn(dialect)];
  return {
    write: (text, codes, start, end) => {
      // A row of nothing but delimiters is no row.
      const found = end - start < titles.length ? IRREGULAR : findCells(codes, start, end, starts, stops, separator);
      if (found === IRREGULAR || watched.some(isWatched)) return false;
      if (found === BEYOND_ASCII && !isOrdinary(text, codes, start, end, dialect, columns)) return false;
      output.reserve(room);
      const after = write(text, codes, found === ASCII, output.bytes, output.length);
      if (after < 0) return false;
      output.length = after;
      output.write(ending);
      return true;
    },
    take: () => output.take(UTF_8),
  };
};
