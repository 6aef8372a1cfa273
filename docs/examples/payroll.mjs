// Reads a header/body/footer file, shows its values and writes it back.
import { readFileSync } from 'node:fs';
import * as F from 'fixed-width-ts';
import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';

const header = F.record({ type: F.literal('HEAD'), company: F.text(12), run: F.date('YYYYMMDD') });
const employee = F.record({
  id: F.integer(6),
  name: F.text(12),
  gap: F.filler(2),
  left: pipe(F.date('YYYYMMDD'), F.nullable()),
  pay: F.decimal(9, { scale: 2 }),
});
const footer = F.record({ type: F.literal('FOOT'), count: F.integer(6), total: F.decimal(12, { scale: 2 }) });

const payroll = F.layout(
  pipe(
    F.sequence({ header, body: F.many(employee), footer }),
    F.controls({ 'footer.count': F.count('body'), 'footer.total': F.sum('body.pay') }),
  ),
);

const file = readFileSync(process.argv[2] ?? new URL('payroll.txt', import.meta.url), 'utf8');

pipe(
  E.Do,
  E.bind('value', () => payroll.decode(file)),
  E.bind('written', ({ value }) => payroll.encode(value)),
  E.match(
    (issues) => {
      console.error(F.draw(issues, file));
      process.exitCode = 1;
    },
    ({ value, written }) => {
      console.dir(value, { depth: null, breakLength: 100 });
      console.log(`\n${written}\nWritten back ${written === file ? 'unchanged' : 'with changes'}.`);
    },
  ),
);
