import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import type { Issue, Issues } from '../src/index.js';
import { type AnyLayout, isLayout } from '../src/codec/layout.js';
import { plural, quote, show } from '../src/issue/show.js';
import type { Settings } from '../src/layout/settings.js';
import { checkOptions, refuse, wholeNumber } from '../src/issue/definition.js';
import { encodeBytes } from '../src/layout/document.js';
import { roundTrip } from '../src/layout/round-trip.js';
import { seeded } from './dice.js';
import { generate } from './generate.js';
import { Limits } from './control-limits.js';
import { NoValueError } from './search.js';
import { SizedShape } from './section-sizes.js';
import { type Subject, subjectOf } from './subject.js';

/** Options of `sample`. */
export interface SampleOptions {
  /** The least number of records, headers and footers included. Default 10. */
  readonly rows?: number;
  /** Any whole number. Default 1. */
  readonly seed?: number;
}

const SAMPLE_OPTIONS = { rows: wholeNumber(0), seed: wholeNumber(-Number.MAX_SAFE_INTEGER) };

/** A sample is built in memory. */
const [MOST_ROWS, MOST_COLUMNS] = [1_000_000, 250_000_000];
const [TRIAL_ROWS, MOST_TRIES] = [50, 8];

const noSample = (message: string, path = ''): Either<Issues, never> =>
  left([{ code: 'no-sample', severity: 'error', message, path } satisfies Issue]);

const faultless = (settings: Settings, input: unknown): Either<Issues, Uint8Array> => {
  const bytes = encodeBytes(settings, input);
  const changes = isLeft(bytes) ? bytes : roundTrip(settings, bytes.right);
  if (isLeft(changes)) return changes;
  return changes.right.length > 0 ? left(changes.right as Issues) : bytes;
};

const fileOf = (subject: Subject, settings: Settings, rows: number, seed: number): Either<Issues, Uint8Array> => {
  const limits = new Limits();
  const most = (): number => new SizedShape({ limits }).rangeOf(settings.plan.root)[1];
  if (rows > most())
    return noSample(`the layout holds at most ${plural(most(), 'record')}, not ${rows}; ask for fewer rows`);
  const random = seeded(seed);
  const finish = (input: unknown): Either<Issues, Uint8Array> => faultless(settings, input);
  // A rule that cannot be met shows sooner in a small file.
  if (rows > 10 * TRIAL_ROWS) generate({ subject, limits: new Limits(), lines: TRIAL_ROWS, finish }, random);
  limits.expect(Math.max(1, rows), settings);
  let reached = 0;
  // Hints may drop lines, so a file that falls short is made again with more.
  for (let [tries, lines] = [0, rows]; tries < MOST_TRIES && rows <= most(); tries++) {
    const made = generate({ subject, limits, lines, finish }, random);
    if (made.lines >= rows) return right(made.value);
    reached = Math.max(reached, made.lines);
    lines = Math.min(4 * rows, Math.ceil((lines * rows) / Math.max(1, made.lines)));
  }
  const cause = limits.counted
    ? `${quote(limits.counted)} cannot count that many`
    : 'the rules of the layout allow no more';
  return noSample(
    `the sample reached ${plural(reached, 'record')}, not ${rows}, as ${cause}; ask for fewer rows`,
    limits.counted,
  );
};

/**
 * A valid file of invented, plausible data with right totals. The same seed gives the same bytes. A layout that
 * cannot have that many rows, or whose rules cannot be met, gives an issue with the code `no-sample`.
 */
export const sample = (layout: AnyLayout, options: SampleOptions = {}): Either<Issues, Uint8Array> => {
  if (!isLayout(layout)) refuse(`sample: give a layout, not ${show(layout)}; make one of a section with layout()`);
  const { rows: asked, seed = 1 } = checkOptions('sample', options, SAMPLE_OPTIONS);
  const subject = subjectOf('sample', layout);
  const settings = subject.settings!;
  const rows = asked ?? Math.min(10, new SizedShape({ limits: new Limits() }).rangeOf(settings.plan.root)[1]);
  const widest = settings.plan.leaves.reduce((most, { width }) => Math.max(most, width), settings.recordLength ?? 1);
  const limit = Math.min(MOST_ROWS, Math.floor(MOST_COLUMNS / widest));
  if (rows > limit)
    return noSample(`a sample is built in memory, so this one can have at most ${limit} rows, not ${rows}`);
  try {
    return fileOf(subject, settings, rows, seed);
  } catch (error) {
    if (error instanceof NoValueError) return noSample(error.message, error.path);
    throw error;
  }
};
