import type { InputIssue } from '../convert/input-items.js';
import { gathered } from '../convert/text-chunks.js';
import { CHARACTERS, Columns } from '../field/columns.js';
import { Collector } from '../issue/collector.js';
import { drawIssue } from '../issue/draw.js';
import type { Issue } from '../issue/issue.js';
import { plural } from '../issue/show.js';
import { MASKED_BY } from '../read/shown.js';
import { EXIT } from './failure.js';
import { send, type Terminal } from './terminal.js';

/** Such as `['2 errors', '1 warning']`. */
export const tallyOf = (counts: Readonly<Record<Issue['severity'], number>>): string[] =>
  Object.entries(counts).flatMap(([severity, count]) => (count > 0 ? [plural(count, severity)] : []));

/** Nothing but its record type is left of the line, so it cannot be mended from what is shown. */
const isMaskedWhole = ([issue, text]: readonly [Issue, string]): boolean =>
  MASKED_BY in issue && /^.{0,4}\*[* \p{Cc}]*$/u.test(text);

const MASKED_WHOLE = 'note: a line whose fields may have moved is masked whole; pass --reveal to see it\n';

/** The issues of a run: the first few with their lines, and a count of all. */
export class Diagnostics {
  private readonly collector: Collector;
  private readonly texts = new Map<Issue, string>();

  /** `unit` says what the columns of the issues count. */
  constructor(
    private readonly limit: number,
    private readonly unit = CHARACTERS,
  ) {
    this.collector = new Collector(limit);
  }

  get failed(): boolean {
    return this.collector.failed;
  }

  readonly add = (issue: InputIssue, text = issue.text): void => {
    if (this.collector.add(issue) && text) this.texts.set(issue, text);
  };

  /** For issues that count only if `absorb` takes them in. */
  fork(): Diagnostics {
    return new Diagnostics(this.limit, this.unit);
  }

  absorb(fork: Diagnostics): void {
    this.collector.absorb(fork.collector);
    for (const [issue, text] of fork.texts) this.texts.set(issue, text);
  }

  issues(): Issue[] {
    return this.collector.issues();
  }

  tally(): string[] {
    return tallyOf(this.collector.counts);
  }

  get status(): number {
    if (this.issues().some(({ code }) => code === 'io')) return EXIT.failure;
    return this.failed ? EXIT.badData : EXIT.fine;
  }

  /** Gives the exit status. */
  async print({ stderr }: Terminal): Promise<number> {
    for (const text of gathered(this.drawings())) if (text !== '' && (await send(stderr, text))) break;
    return this.status;
  }

  private *drawings(): Generator<string> {
    for (const issue of this.issues() as InputIssue[]) {
      const text = this.texts.get(issue);
      const shown = issue.where === undefined ? issue : { ...issue, line: undefined, path: issue.where };
      yield `${drawIssue(shown, text === undefined ? undefined : new Columns(text, this.unit).cells())}\n`;
    }
    if ([...this.texts].some(isMaskedWhole)) yield MASKED_WHOLE;
  }
}
