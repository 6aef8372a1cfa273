import type { Tape } from './dice.js';

const isSimplest = (tape: Tape | undefined): boolean =>
  !tape || (tape.choices.every((choice) => choice === 0) && tape.parts.every(isSimplest));

/** Simpler tapes, the boldest first. Each is built only when called for. */
export function* simplerTapes(tape: Tape | undefined): Generator<() => Tape> {
  if (!tape || isSimplest(tape)) return;
  const { choices, parts } = tape;
  yield () => ({ choices: [], parts: [] });
  for (let i = 0; tape.list && choices[0]! > 0 && i < parts.length; i++) {
    yield () => ({ choices: choices.with(0, choices[0]! - 1), parts: parts.toSpliced(i, 1) });
  }
  const lastInUse = choices.findLastIndex((choice) => choice > 0);
  for (const [i, choice] of choices.entries()) {
    for (const lower of new Set([0, choice >> 1, choice < 128 ? choice - 1 : 0])) {
      if (lower >= 0 && lower < choice) yield () => ({ choices: choices.with(i, lower), parts });
    }
    if (i < lastInUse) yield () => ({ choices: choices.toSpliced(i, 1), parts });
  }
  for (const [i, part] of parts.entries()) {
    for (const simpler of simplerTapes(part)) yield () => ({ choices, parts: parts.with(i, simpler()) });
  }
}
