import { isObject } from '../issue/definition.js';
import { attempt, Problem, wrongType } from '../issue/problem.js';
import { plural, quote, show } from '../issue/show.js';
import { Columns, measure, stripBlanks, type Unit } from './columns.js';
import { type Complaint, Context, type Dialect, UNKNOWN } from './context.js';
import {
  type ChoiceNode,
  coreOf,
  type FieldNode,
  type FieldWrapper,
  type GroupNode,
  hasLayer,
  hasValue,
  type NullableNode,
  type RepeatNode,
} from './description.js';
import { padTo, tooWide } from './fit.js';
import { chosenBranch, propertyOf, unknownKeys } from './input.js';
import { isOption } from './option.js';
import { patternComplaint, readBack, readField, reportRefinement, spellsNull } from './read.js';
import { characterProblem, writeScalar } from './scalar.js';
import { checkRefinement, MISSING, stepBackward } from './steps.js';
import type { ScalarNode } from './types/table.js';

/** Reports, and gives blanks so that the other fields keep their columns. */
const fail = (node: FieldNode, complaint: Complaint, from: number, context: Context): string => {
  context.report(complaint, from, from + node.width);
  return ' '.repeat(node.width);
};

const writeSlice = (node: ScalarNode, value: unknown, from: number, context: Context): string => {
  if (value === undefined && hasValue(node)) return fail(node, MISSING, from, context);
  const text = writeScalar(node, value, context.dialect);
  if (text instanceof Problem) return fail(node, text, from, context);
  const complaint =
    'pattern' in node.holds && patternComplaint(node, node.type.read(node, text, context.dialect), context);
  return complaint ? fail(node, complaint, from, context) : text;
};

const writeGroup = (node: GroupNode, input: unknown = {}, from: number, context: Context): string => {
  if (!isObject(input)) return fail(node, wrongType('an object', input), from, context);
  if (node.unknownKeys === 'error') {
    const names = node.members.filter((member) => hasValue(member.node)).map(({ name }) => name);
    for (const [key, problem] of unknownKeys(input, names)) context.report(problem, 0, 0, undefined, key);
  }
  let [line, at] = ['', 0];
  // Only `rest` has no width, and it sorts last.
  for (const member of node.members.toSorted((a, b) => a.from - b.from)) {
    const mark = context.findings.length;
    const value = hasValue(member.node) ? propertyOf(input, member.name) : undefined;
    line += ' '.repeat(member.from - at) + writeField(member.node, value, from + member.from, context);
    at = member.from + member.node.width;
    context.nest(mark, member.name);
  }
  return line + ' '.repeat(node.width - at);
};

const writeRepeat = (node: RepeatNode, input: unknown, from: number, context: Context): string => {
  const { item, times } = node;
  if (!hasValue(item)) return writeField(item, undefined, from, context).repeat(times);
  if (!Array.isArray(input))
    return fail(node, input === undefined ? MISSING : wrongType('an array', input), from, context);
  if (input.length !== times) {
    const message = `expected exactly ${plural(times, 'item')} but got ${input.length}`;
    return fail(node, new Problem(input.length < times ? 'too-few' : 'too-many', message), from, context);
  }
  let line = '';
  for (let i = 0; i < times; i++) {
    const mark = context.findings.length;
    line += writeField(item, input[i], from + i * item.width, context);
    context.nest(mark, i);
  }
  return line;
};

const writeChoice = (node: ChoiceNode, input: unknown, from: number, context: Context): string => {
  const chosen = input === undefined ? MISSING : chosenBranch(node.branches, input);
  if (chosen instanceof Problem) return fail(node, chosen, from, context);
  const mark = context.findings.length;
  const text = writeField(chosen.branch.node, chosen.value, from, context);
  context.nest(mark, chosen.branch.name);
  if (context.findings.length > mark) return text;
  const back = readBack(node, text, context.dialect);
  if (!isObject(back) || back.kind === chosen.branch.name) return text;
  const message = `${quote(text)} would read back as the branch ${show(back.kind)}; change the value or the branches' order`;
  return fail(node, new Problem('would-change', message), from, context);
};

export const nullText = ({ inner, missing, width }: NullableNode, unit?: Unit): string => {
  const core = coreOf(inner);
  return padTo(missing[0], width, 'align' in core ? core.align : 'left', ' ', unit);
};

const writeNull = (node: NullableNode, from: number, context: Context): string => {
  const [spelling] = node.missing;
  const { unit } = context.dialect;
  const needed = measure(spelling, unit);
  const problem =
    needed > node.width && coreOf(node).tag !== 'rest'
      ? tooWide(quote(spelling), needed, node.width)
      : characterProblem(spelling, context.dialect);
  if (problem) return fail(node, problem, from, context);
  return nullText(node, unit);
};

const writeNullable = (node: NullableNode, input: unknown, from: number, context: Context): string => {
  if (input === undefined && !hasLayer(node.inner, 'default')) return writeNull(node, from, context);
  let value = input;
  if (node.option && input !== undefined) {
    if (!isOption(input)) return fail(node, wrongType('an Option', input), from, context);
    if (input._tag === 'None') return writeNull(node, from, context);
    value = input.value;
  } else if (input === null) return writeNull(node, from, context);
  const mark = context.findings.length;
  const text = writeField(node.inner, value, from, context);
  const line = new Columns(text, context.dialect.unit);
  if (context.findings.length > mark || !spellsNull(node, line, 0, context.dialect)) return text;
  const spelling = stripBlanks(text) === '' ? 'blanks' : quote(text);
  const message = `${show(value)} is written as ${spelling}, which reads back as null; give null or another value`;
  return fail(node, new Problem('null-spelling', message), from, context);
};

const writeWrapped = (node: FieldWrapper, input: unknown, from: number, context: Context): string => {
  const inner = stepBackward(node, input, context.dialect.waived);
  if (inner instanceof Problem) return fail(node, inner, from, context);
  const mark = context.findings.length;
  const text = writeField(node.inner, inner, from, context);
  const checks = node.tag === 'refine' ? context.enforces(node.code) : node.tag === 'map' && context.rules;
  if (!checks || context.findings.length > mark) return text;
  // Rules and maps speak of decoded values, so they are tried on what the text reads back as.
  const line = new Columns(text, context.dialect.unit);
  const value = readField(node.inner, line, 0, new Context(context.dialect, false));
  if (node.tag === 'refine') {
    const complaint = checkRefinement(node, value);
    if (complaint) reportRefinement(node, complaint, node, line, from, context);
  } else if (node.tag === 'map') {
    const back = attempt(node.forward, value);
    if (back instanceof Problem) return fail(node, back, from, context);
  }
  return text;
};

/** Gives text of the field's width even where it reports. Any finding is an error. `UNKNOWN` is left blank. */
export const writeField = (node: FieldNode, input: unknown, from: number, context: Context): string => {
  if (input === UNKNOWN) return ' '.repeat(node.width);
  switch (node.tag) {
    case 'group':
      return writeGroup(node, input, from, context);
    case 'repeat':
      return writeRepeat(node, input, from, context);
    case 'choice':
      return writeChoice(node, input, from, context);
    case 'nullable':
      return writeNullable(node, input, from, context);
    case 'at':
      return writeField(node.inner, input, from, context);
    default:
      return 'inner' in node ? writeWrapped(node, input, from, context) : writeSlice(node, input, from, context);
  }
};

export const obstacleToWriting = (node: FieldNode, value: unknown, dialect: Dialect): string | undefined => {
  const context = new Context(dialect, false);
  writeField(node, value, 0, context);
  return context.findings[0]?.message;
};
