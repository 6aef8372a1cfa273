import { DefinitionError, type Refusal, refusalOf } from '../../model/issues/definition.js';
import type { Issue } from '../../model/issues/issue.js';
import { escapeControls } from '../../model/issues/show.js';
import { inFile } from './faults.js';
import { MAX_PROBLEMS } from './limits.js';

/** Where something stands in a layout: its path and, unless the layout is an object, its offsets in the text. */
export interface Spot {
  readonly path: string;
  readonly from?: number;
  readonly to?: number;
}

/** Ends the loading once its cause has been reported. */
export class Stop extends Error {}

interface Fault {
  readonly spot: Spot;
  readonly message: string;
}

const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
];

const positionOf = (text: string, starts: readonly number[], { from, to }: Spot): Partial<Issue> => {
  if (from === undefined) return {};
  const index = starts.findLastIndex((start) => start <= from);
  const line = text.slice(starts[index], starts[index + 1]).replace(/[\r\n]+$/, '');
  const column = (offset: number): number =>
    line.slice(0, offset - starts[index]!).replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length;
  const first = column(from) + 1;
  return { line: index + 1, columns: [first, Math.max(first, column(to ?? from))] };
};

/** Gathers what is wrong with one layout. */
export class Report {
  private readonly faults = new Map<string, Fault>();

  constructor(
    private readonly text = '',
    private readonly fileName?: string,
  ) {}

  get clean(): boolean {
    return this.faults.size === 0;
  }

  /** Adds an error, unless it is already there: one in a named type or a shared record is met at each use. */
  add(spot: Spot, problem: string, subject?: string): undefined {
    const key = `${spot.from ?? spot.path} ${problem}`;
    if (this.faults.has(key)) return;
    if (this.faults.size === MAX_PROBLEMS) {
      this.stop({ path: '' }, `stopped after ${MAX_PROBLEMS} errors; fix these to see the rest`);
    }
    this.faults.set(key, { spot, message: subject ? `${subject}: ${problem}` : problem });
  }

  /** The fault that ends the loading, which is kept however many came before. */
  last(spot: Spot, message: string): void {
    this.faults.set('', { spot, message });
  }

  stop(spot: Spot, message: string): never {
    this.last(spot, message);
    throw new Stop(message);
  }

  /**
   * Runs `define`, and reports a `DefinitionError` that it throws. `spot` may be a function that finds the place from
   * that error.
   */
  attempt<A>(spot: Spot | ((refusal: Refusal) => Spot), subject: string | undefined, define: () => A): A | undefined {
    try {
      return define();
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      const refusal = refusalOf(error);
      return this.add(typeof spot === 'function' ? spot(refusal) : spot, refusal.reason, subject);
    }
  }

  /** The errors, in the order of the text. */
  issues(): Issue[] {
    const starts = lineStartsOf(this.text);
    const order = ({ spot }: Fault): number => spot.from ?? this.text.length;
    return [...this.faults.values()]
      .sort((a, b) => order(a) - order(b))
      .map(({ spot, message }) =>
        inFile(this.fileName, {
          code: 'bad-layout',
          severity: 'error',
          message: escapeControls(message),
          path: spot.path,
          ...positionOf(this.text, starts, spot),
        }),
      );
  }
}
