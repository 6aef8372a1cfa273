import fc from 'fast-check';
import { isAscii, measure, stripEnd, stripStart } from '../src/field/columns.js';
import { exactOfNumber, exactOfText, rescale, showExact } from '../src/field/exact.js';
import { propertyOf } from '../src/field/input.js';
import { isOption } from '../src/field/option.js';
import { stepBackward } from '../src/field/steps.js';
import {
  type FloatNode,
  hasValue,
  type Named,
  type NumberNode,
  type ScalarNode,
  type TextNode,
} from '../src/field/description.js';
import { isObject } from '../src/issue/definition.js';
import { joinPath } from '../src/issue/issue.js';
import { quote } from '../src/issue/show.js';
import { structurallyEqual } from '../src/field/equal.js';
import { Problem } from '../src/issue/problem.js';
import { type Node, withoutLossy } from './without-lossy.js';
import { numberOf } from './numbers.js';

const sameText = (node: TextNode, given: string, read: string, inBytes: boolean): boolean => {
  const { pad, align, trim } = node;
  if (node.ascii && !isAscii(given)) return true;
  const bare = (text: string): string => {
    const end = align === 'left' || trim === 'both' ? stripEnd(text, pad) : text;
    return align === 'right' || trim === 'both' ? stripStart(end, pad) : end;
  };
  const wanted = node.case ? given.toUpperCase() : given;
  if (node.overflow === 'truncate' && measure(wanted, inBytes) > node.width) return wanted.includes(bare(read));
  if (trim === 'none') return bare(read) === bare(wanted);
  return read === (pad === ' ' ? bare(wanted) : wanted);
};

const sameNumber = (node: NumberNode, given: unknown, read: unknown): boolean => {
  const exact = typeof given === 'number' ? exactOfNumber(given) : exactOfText(String(given));
  const wanted = exact && rescale(exact, node.scale, node.round);
  return !!wanted && typeof read === typeof numberOf(node, false, '0') && String(read) === showExact(wanted);
};

const sameFloat = ({ round, scale = 0, exponent }: FloatNode, given: number, read: number): boolean =>
  given === read || (!!round && Math.abs(given - read) <= 1.001 * (exponent ? Math.abs(given) : 1) * 10 ** -scale);

const sameScalar = (node: ScalarNode, given: unknown, read: unknown, inBytes: boolean): boolean => {
  switch (node.tag) {
    case 'text':
      return typeof given === 'string' && typeof read === 'string' && sameText(node, given, read, inBytes);
    case 'rest':
      return typeof given === 'string' && read === stripEnd(given);
    case 'digits':
      return read === (node.pad ? String(given).padStart(node.width, '0') : given);
    case 'integer':
    case 'bigint':
    case 'decimal':
      return sameNumber(node, given, read);
    case 'float':
      return typeof read === 'number' && sameFloat(node, given as number, read);
    case 'date':
    case 'time':
      return (
        read === given ||
        (node.form.includes('mm') && (read === `${given as string}:00` || given === `${read as string}:00`))
      );
    case 'custom':
      return node.equals(read, given);
    default:
      return read === given || !hasValue(node);
  }
};

/**
 * The first part of an input that did not come back, in words. Padding, parts left out and lossy options are no
 * difference. It works from the description, and never asks the reader or the writer.
 */
export const differenceOf = (root: Node, input: unknown, decoded: unknown, inBytes: boolean): string | undefined => {
  const compare = (node: Node, given: unknown, read: unknown, path: string): string | undefined => {
    if (given === undefined) return undefined;
    const unless = (same: boolean): string | undefined =>
      same
        ? undefined
        : `${path ? quote(path) : 'the value'} was ${fc.stringify(given)} but came back as ${fc.stringify(read)}`;
    const first = <T>(items: readonly T[], check: (item: T, i: number) => string | undefined): string | undefined =>
      items.reduce<string | undefined>((found, item, i) => found ?? check(item, i), undefined);
    const object = (parts: readonly Named<Node>[]): string | undefined =>
      isObject(given) && isObject(read)
        ? first(parts, ({ name, node: part }) =>
            compare(part, propertyOf(given, name), propertyOf(read, name), joinPath(path, name)),
          )
        : unless(false);
    const list = (item: Node): string | undefined =>
      Array.isArray(given) && Array.isArray(read) && given.length === read.length
        ? first(given, (value, i) => compare(item, value, read[i], joinPath(path, String(i))))
        : unless(false);
    const union = (branches: readonly Named<Node>[]): string | undefined => {
      if (!isObject(given) || !isObject(read) || given.kind !== read.kind) return unless(false);
      const branch = branches.find(({ name }) => name === given.kind);
      return branch ? compare(branch.node, given.value, read.value, joinPath(path, branch.name)) : unless(false);
    };
    const nullable = (inner: Node): string | undefined =>
      given === null || read === null ? unless(given === read) : compare(inner, given, read, path);
    switch (node.tag) {
      case 'record':
        return object(node.body.members);
      case 'group':
        return object(node.members);
      case 'sequence':
        return object(node.parts);
      case 'repeat':
        return hasValue(node) ? list(node.item) : undefined;
      case 'many':
        return list(node.inner);
      case 'choice':
        return union(node.branches);
      case 'oneOf':
        return union(node.parts);
      case 'optional':
        return nullable(node.inner);
      case 'nullable':
        if (!node.option) return nullable(node.inner);
        if (!isOption(given) || !isOption(read)) return unless(false);
        if (given._tag === 'None' || read._tag === 'None') return unless(given._tag === read._tag);
        return compare(node.inner, given.value, read.value, path);
      case 'normalize': {
        const normal = stepBackward(node, given);
        return normal instanceof Problem ? undefined : compare(node.inner, normal, read, path);
      }
      case 'map':
        if (structurallyEqual(given, read)) return undefined;
        if (withoutLossy(node.inner) === node.inner) return unless(false);
        return compare(node.inner, stepBackward(node, given), stepBackward(node, read), path);
      default:
        return 'inner' in node
          ? compare(node.inner, given, read, path)
          : unless(sameScalar(node, given, read, inBytes));
    }
  };
  return compare(root, input, decoded, '');
};
