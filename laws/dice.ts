export const DIGITS = '0123456789';
export const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Works like `Math.random`. */
export type Random = () => number;

/** A Weyl sequence through an integer hash, so that neighbouring seeds give unrelated numbers. */
export const seeded = (seed: number): Random => {
  const hash = (word: number): number => {
    const once = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
    const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
    return (twice ^ (twice >>> 15)) >>> 0;
  };
  let state = hash(seed ^ hash(Math.floor(seed / 2 ** 32)));
  return () => hash((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
};

/** The choices that made a value, in the shape of the value. Lower choices make simpler values. */
export interface Tape {
  choices: number[];
  parts: (Tape | undefined)[];
  /** The parts are the items of a list, and the first choice counts those that it could do without. */
  list?: boolean;
}

export const erase = (tape: Tape): void => {
  tape.choices = [];
  tape.parts = [];
};

/**
 * Makes every choice of a generator. It replays a given tape and goes on at random, or with zeros if it has no
 * `random`. Editing a tape and replaying it is how values are both repaired and shrunk.
 */
export class Dice {
  readonly tape: Tape = { choices: [], parts: [] };

  constructor(
    private given: Tape | undefined,
    private readonly random: Random | undefined,
    private readonly recording = true,
  ) {}

  /** A whole number from 0 up to, but without, `bound`. */
  below(bound: number): number {
    return this.choose(bound - 1, Math.floor((this.random?.() ?? 0) * bound));
  }

  /** From 0 to `most`, and as often as not one of those two. */
  length(most: number): number {
    const luck = this.random?.() ?? 0;
    return this.choose(most, luck < 1 / 8 ? 0 : luck < 1 / 2 ? most : Math.floor((2 * luck - 1) * (most + 1)));
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  /** True once in `times`, and false when shrunk. */
  oneIn(times: number): boolean {
    return this.below(times) === times - 1;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)]!;
  }

  spell(alphabet: ArrayLike<string>, length: number): string {
    let text = '';
    for (let i = 0; i < length; i++) text += this.pick(alphabet);
    return text;
  }

  seed(): number {
    return this.below(2 ** 30);
  }

  part(index: number): Dice {
    if (!this.recording) return this;
    const part = new Dice(this.given?.parts[index], this.random);
    this.tape.parts[index] = part.tape;
    return part;
  }

  /** Dice that leave only their seed on the tape, which keeps the tape of a large file small. */
  unrecorded(): Dice {
    return new Dice(undefined, seeded(this.seed()), false);
  }

  /** Forgets the choices so far. False if there are no new ones to be had. */
  again(): boolean {
    if (!this.random) return false;
    this.given = undefined;
    erase(this.tape);
    return true;
  }

  private choose(most: number, fresh: number): number {
    const { choices } = this.tape;
    const choice = Math.min(most, this.given?.choices[choices.length] ?? fresh);
    if (this.recording) choices.push(choice);
    return choice;
  }
}
