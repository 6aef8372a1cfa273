import { none, some } from 'fp-ts/lib/Option.js';
import { attempt, Problem } from '../issue/problem.js';
import { quote } from '../issue/show.js';
import { Columns, stripBlanks } from './columns.js';
import { type Complaint, Context, type Dialect, UNKNOWN } from './context.js';
import {
  type ChoiceNode,
  coreOf,
  type FieldNode,
  type GroupNode,
  hasTail,
  hasValue,
  type NullableNode,
  type RefineStep,
  type RepeatNode,
} from './description.js';
import { writeScalar } from './scalar.js';
import { checkRefinement } from './steps.js';
import type { ScalarNode } from './types/table.js';

const SPLIT = new Problem('split-character', 'the field starts or ends inside a character; check the widths and unit');

const endOf = (node: FieldNode, line: Columns, from: number): number =>
  hasTail(node) ? Math.max(from + node.width, line.length) : from + node.width;

export const patternComplaint = ({ holds }: ScalarNode, value: unknown, context: Context): Complaint | undefined => {
  if (holds.is !== 'string' || !holds.pattern || !context.enforces('pattern')) return undefined;
  const [text, expected] = [String(value), String(holds.pattern)];
  return holds.pattern.test(text)
    ? undefined
    : new Problem('pattern', `${quote(text)} does not match ${expected}`, expected);
};

const unwritable = (reason: string): Problem =>
  new Problem('unwritable', `this reads, but could not be written back: ${reason}`);

const warningOf = (node: ScalarNode, text: string, value: unknown, context: Context): Problem | undefined => {
  const loss = node.type.loss?.(node, text, value, context.dialect);
  if (loss || !node.type.readsMore?.(node) || !context.enforces('unwritable')) return loss;
  const written = writeScalar(node, value, context.dialect);
  return written instanceof Problem ? unwritable(written.messageFor(context.dialect.standard)) : undefined;
};

const readSlice = (node: ScalarNode, line: Columns, from: number, context: Context): unknown => {
  const to = endOf(node, line, from);
  const text = line.slice(from, to);
  if (text === undefined) return context.report(SPLIT, from, to);
  const value = node.type.read(node, text, context.dialect);
  const error = value instanceof Problem ? value : patternComplaint(node, value, context);
  if (error) return context.report(error, from, to, text);
  const warning = warningOf(node, text, value, context);
  if (warning) context.warn(warning, from, to, text);
  return value;
};

/** Always gives an object, with `UNKNOWN` for each member that failed, so that controls can use the others. */
export const readMembers = (
  node: GroupNode,
  line: Columns,
  from: number,
  context: Context,
): Record<string, unknown> => {
  const value: Record<string, unknown> = {};
  for (const member of node.members) {
    const mark = context.findings.length;
    const read = readField(member.node, line, from + member.from, context);
    context.nest(mark, member.name);
    if (hasValue(member.node)) value[member.name] = read;
  }
  return value;
};

const readRepeat = (
  { item, times }: RepeatNode,
  line: Columns,
  from: number,
  context: Context,
): unknown[] | undefined => {
  const items = Array.from({ length: times }, (_, i) => {
    const mark = context.findings.length;
    const read = readField(item, line, from + i * item.width, context);
    context.nest(mark, i);
    return read;
  });
  return hasValue(item) ? items : undefined;
};

const readChoice = (node: ChoiceNode, line: Columns, from: number, context: Context): unknown => {
  const reasons: string[] = [];
  const to = from + node.width;
  for (const { name, node: branch } of node.branches) {
    const trial = new Context(context.dialect);
    const value = readField(branch, line, from, trial);
    if (trial.errors === 0) {
      trial.nest(0, name);
      context.adopt(trial);
      const chosen = { kind: name, value };
      // An earlier branch may claim the value once it is spelled in the usual way.
      const doubtful = reasons.length > 0 && trial.findings.length === 0 && context.enforces('unwritable');
      const obstacle = doubtful && node.obstacle(node, chosen, context.dialect);
      if (obstacle) context.warn(unwritable(obstacle), from, to, line.slice(from, to));
      return chosen;
    }
    reasons.push(`as ${name}, ${trial.findings.find(({ severity }) => severity === 'error')?.message}`);
  }
  return context.report(
    new Problem('bad-value', `no branch fits: ${reasons.join('; ')}`),
    from,
    to,
    line.slice(from, to),
  );
};

export const spellsNull = (node: NullableNode, line: Columns, from: number, dialect: Dialect): boolean => {
  const text = line.slice(from, endOf(node, line, from));
  if (text !== undefined && node.missing.includes(stripBlanks(text))) return true;
  if (node.missingValues.length === 0) return false;
  return node.missingValues.includes(readField(coreOf(node), line, from, new Context(dialect, false)));
};

/** Reports a broken refinement at the member it names, or else at the whole of `node`. */
export const reportRefinement = (
  step: RefineStep,
  complaint: Complaint,
  node: FieldNode,
  line: Columns,
  from: number,
  context: Context,
): void => {
  const core = coreOf(node);
  const member = core.tag === 'group' ? core.members.find(({ name }) => name === step.field) : undefined;
  const start = member?.from ?? 0;
  const end = endOf(member?.node ?? node, line, start);
  const found = member || core.tag !== 'group' ? line.slice(start, end) : undefined;
  context.report(complaint, from + start, from + end, found, member?.name);
};

/** The text of one field as a line of its own. */
const isolate = (node: FieldNode, line: Columns, from: number, { unit }: Dialect): Columns =>
  from === 0 ? line : new Columns(line.slice(from, endOf(node, line, from)) ?? '', unit);

/** Reads the field at a 0-based column. Where it reports an error, the result is or holds `UNKNOWN`. */
export const readField = (node: FieldNode, line: Columns, from: number, context: Context): unknown => {
  const errors = context.errors;
  switch (node.tag) {
    case 'group':
      return readMembers(node, line, from, context);
    case 'repeat':
      return readRepeat(node, line, from, context);
    case 'choice':
      return readChoice(node, line, from, context);
    case 'nullable': {
      if (spellsNull(node, line, from, context.dialect)) return node.option ? none : null;
      const value = readField(node.inner, line, from, context);
      return node.option && value !== UNKNOWN ? some(value) : value;
    }
    case 'map': {
      const inner = readField(node.inner, line, from, context);
      const value = context.errors > errors ? UNKNOWN : attempt(node.forward, inner);
      if (!(value instanceof Problem)) return value;
      const to = endOf(node, line, from);
      return context.report(value, from, to, coreOf(node).tag === 'group' ? undefined : line.slice(from, to));
    }
    case 'refine': {
      const value = readField(node.inner, line, from, context);
      const complaint = context.errors === errors && context.enforces(node.code) && checkRefinement(node, value);
      if (complaint) reportRefinement(node, complaint, node, isolate(node, line, from, context.dialect), from, context);
      return complaint && context.errors > errors ? UNKNOWN : value;
    }
    case 'at':
    case 'default':
    case 'hint':
    case 'normalize':
      return readField(node.inner, line, from, context);
    default:
      return readSlice(node, line, from, context);
  }
};

/** The value that written text stands for, with no rule applied. */
export const readBack = (node: FieldNode, text: string, dialect: Dialect): unknown =>
  readField(node, new Columns(text, dialect.unit), 0, new Context(dialect, false));
