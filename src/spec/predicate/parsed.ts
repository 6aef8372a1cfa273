import { type Comparison, parsePredicate, type Predicate } from '../../syntax/predicate.js';
import type { Loading } from '../loading.js';
import type { Scalar } from '../read/tree.js';

/** Names the option as well as its owner: `record "header", trap`. */
export const optionOf = (key: string, subject: string | undefined): string => (subject ? `${subject}, ${key}` : key);

export const parsed = (loading: Loading, source: Scalar, key: string, subject?: string): Predicate | undefined => {
  loading.spend(source, 2 * source.text.length);
  return loading.report.attempt(source, optionOf(key, subject), () => parsePredicate(source.text));
};

type Test<A> = (input: A) => boolean;

/** Turns a predicate into a function. `joined` may add to the function that an `and` or `or` gives. */
export const compile = <A>(
  predicate: Predicate,
  compare: (comparison: Comparison) => Test<A>,
  joined: (whole: Test<A>, parts: readonly Test<A>[]) => Test<A> = (whole) => whole,
): Test<A> => {
  if (predicate.tag === 'not') {
    const operand = compile(predicate.operand, compare, joined);
    return (input) => !operand(input);
  }
  if (!('operands' in predicate)) return compare(predicate);
  const parts = predicate.operands.map((operand) => compile(operand, compare, joined));
  const whole: Test<A> =
    predicate.tag === 'and'
      ? (input) => parts.every((part) => part(input))
      : (input) => parts.some((part) => part(input));
  return joined(whole, parts);
};
