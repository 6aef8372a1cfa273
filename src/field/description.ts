import type { Severity } from '../issue/issue.js';
import type { DatePart } from '../syntax/date-pattern.js';
import type { Span } from '../syntax/position.js';
import type { Dialect } from './context.js';

export type Align = 'left' | 'right';
export type Sign = 'minus' | 'none' | 'leading' | 'trailing' | 'overpunch';
export type Rounding = 'halfUp' | 'halfEven' | 'down';

interface Sized {
  /** In the layout's unit. The variable tail that `rest` reads is not counted. */
  readonly width: number;
}

/** The options the definition spelled out, which win over a record's defaults. */
interface Stated {
  readonly stated: object;
}

export interface TextNode extends Sized, Stated {
  readonly tag: 'text';
  readonly align: Align;
  readonly pad: string;
  readonly trim: 'padding' | 'both' | 'none';
  readonly pattern?: RegExp;
  readonly overflow: 'error' | 'truncate';
  readonly case?: 'upper';
  readonly ascii?: 'fold';
}

export interface DigitsNode extends Sized {
  readonly tag: 'digits';
  readonly pad?: '0';
}

export interface NumberNode extends Sized, Stated {
  readonly tag: 'integer' | 'bigint' | 'decimal';
  readonly align: Align;
  readonly pad: string;
  /** The first form is written; all are read. */
  readonly signs: readonly [Sign, ...Sign[]];
  readonly scale: number;
  readonly point: 'implied' | '.' | ',';
  readonly round?: Rounding;
}

export interface FloatNode extends Sized, Stated {
  readonly tag: 'float';
  readonly align: Align;
  readonly pad: string;
  readonly sign: 'minus' | 'leading';
  readonly scale?: number;
  readonly round?: Rounding;
  /** Writes scientific notation with this letter. */
  readonly exponent?: 'e' | 'E';
}

export interface DateNode extends Sized {
  readonly tag: 'date' | 'time';
  readonly format: string;
  readonly parts: readonly DatePart[];
  /** The form of the value, such as `YYYY-MM-DD` or `HH:mm`. */
  readonly form: string;
  readonly firstYear: number;
  readonly case?: 'upper';
}

export interface CodeNode extends Sized, Stated {
  readonly tag: 'boolean' | 'enum';
  readonly align: Align;
  readonly codes: readonly { readonly value: string | boolean; readonly code: string }[];
}

export interface LiteralNode extends Sized {
  readonly tag: 'literal';
  readonly value: string;
}

export interface FillerNode extends Sized {
  readonly tag: 'filler';
  readonly pad: string;
}

export interface RestNode extends Sized {
  readonly tag: 'rest';
}

/** `read` and `write` return a `Problem` to refuse. */
export interface CustomNode extends Sized {
  readonly tag: 'custom';
  readonly align: Align;
  readonly read: (text: string) => unknown;
  readonly write: (value: unknown) => unknown;
  readonly equals: (a: unknown, b: unknown) => boolean;
}

export type ScalarNode =
  | TextNode
  | DigitsNode
  | NumberNode
  | FloatNode
  | DateNode
  | CodeNode
  | LiteralNode
  | FillerNode
  | RestNode
  | CustomNode;

export interface Named<Node> {
  readonly name: string;
  readonly node: Node;
}

export interface Member extends Named<FieldNode> {
  /** 0-based, from the start of the group. */
  readonly from: number;
}

export interface GroupNode extends Sized {
  readonly tag: 'group';
  /** In the order declared, which is the order of the value's keys. */
  readonly members: readonly Member[];
  readonly unknownKeys: 'error' | 'ignore';
}

export interface RepeatNode extends Sized {
  readonly tag: 'repeat';
  readonly item: FieldNode;
  readonly times: number;
}

export interface ChoiceNode extends Sized {
  readonly tag: 'choice';
  readonly branches: readonly Named<FieldNode>[];
  /** Why a value that was read could not be written. It is carried here because the writer imports the reader. */
  readonly obstacle: (node: FieldNode, value: unknown, dialect: Dialect) => string | undefined;
}

export interface NullableNode extends Sized {
  readonly tag: 'nullable';
  readonly inner: FieldNode;
  /** Spellings of null without their blanks. The first is written. */
  readonly missing: readonly [string, ...string[]];
  /** What the spellings would mean to `inner`: `00999` is null wherever `999` is. */
  readonly missingValues: readonly unknown[];
  /** The value is an fp-ts `Option`. */
  readonly option: boolean;
}

export interface AtNode extends Sized {
  readonly tag: 'at';
  readonly inner: FieldNode;
  readonly span: Span;
}

export interface Rule {
  readonly code: string;
  readonly severity: Severity;
  readonly message?: string;
}

/** `forward` and `backward` return a `Problem` to refuse. `type` is the io-ts type given to `through`. */
export interface MapStep {
  readonly tag: 'map';
  readonly forward: (value: unknown) => unknown;
  readonly backward: (value: unknown) => unknown;
  readonly type?: unknown;
  /** `forward` drops data on purpose. */
  readonly lossy?: boolean;
}

export interface RefineStep extends Rule {
  readonly tag: 'refine';
  readonly accepts: (value: unknown) => boolean;
  /** The member of a record or group that the issue points at. */
  readonly field?: string;
}

/** Guides test-data generators and plays no part in reading or writing. */
export interface HintStep {
  readonly tag: 'hint';
  readonly sample?: (draft: unknown, random: () => number) => unknown;
  /** `sample` picks from a list, and ignores its draft. */
  readonly listed?: boolean;
  readonly arbitrary?: unknown;
}

/** Works on the input, so it plays no part in reading. */
export interface NormalizeStep {
  readonly tag: 'normalize';
  readonly apply: (input: unknown) => unknown;
  /** Of `alsoTaking`: the keys that only the input has. */
  readonly also?: readonly Named<FieldNode>[];
  /** Of `refineInput`. */
  readonly rule?: RefineStep;
}

/** What a combinator adds to a codec of any layer. */
export type Step =
  MapStep | RefineStep | HintStep | NormalizeStep | { readonly tag: 'default'; readonly value: unknown };

export type FieldWrapper = Step & Sized & { readonly inner: FieldNode };

export type FieldNode = ScalarNode | GroupNode | RepeatNode | ChoiceNode | NullableNode | AtNode | FieldWrapper;

export type CoreNode = ScalarNode | GroupNode | RepeatNode | ChoiceNode;

/** The node and everything it wraps, outermost first. */
export const layersOf = (node: FieldNode): FieldNode[] => ('inner' in node ? [node, ...layersOf(node.inner)] : [node]);

export const coreOf = (node: FieldNode): CoreNode => ('inner' in node ? coreOf(node.inner) : node);

export const hasLayer = (node: FieldNode, tag: FieldNode['tag']): boolean =>
  node.tag === tag || ('inner' in node && hasLayer(node.inner, tag));

/** Literals and fillers take up columns but have no place in the value. */
export const hasValue = (node: FieldNode): boolean => {
  if ('inner' in node) return node.tag === 'map' || node.tag === 'nullable' || hasValue(node.inner);
  return node.tag === 'repeat' ? hasValue(node.item) : node.tag !== 'literal' && node.tag !== 'filler';
};

/** Whether the field runs on to the end of the line. */
export const hasTail = (node: FieldNode): boolean => {
  const core = coreOf(node);
  return core.tag === 'rest' || (core.tag === 'group' && core.members.some((member) => hasTail(member.node)));
};
