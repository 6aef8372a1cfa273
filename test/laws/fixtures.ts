import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';

/** A number of runs, times the environment variable FUZZ. */
export const runs = (count) => Math.ceil(count * Number(process.env.FUZZ ?? 1));

/** The environment variable FUZZ_SEED explores other cases. */
export const SEED = Number(process.env.FUZZ_SEED ?? 1);

export const draw = (arbitrary, numRuns = 300) => fc.sample(arbitrary, { seed: 1, numRuns });

export const employee = F.record({
  id: F.integer(6),
  name: F.text(12),
  gap: F.filler(2),
  left: pipe(F.date('YYYYMMDD'), F.nullable()),
  pay: F.decimal(9, { scale: 2 }),
});

export const payroll = F.layout(
  pipe(
    F.sequence({
      header: F.record({ type: F.literal('HEAD'), company: F.text(12), run: F.date('YYYYMMDD') }),
      body: F.many(employee),
      footer: F.record({ type: F.literal('FOOT'), count: F.integer(6), total: F.decimal(12, { scale: 2 }) }),
    }),
    F.controls({ 'footer.count': F.count('body'), 'footer.total': F.sum('body.pay') }),
  ),
);

/** Batches with totals on two levels, a running number, a copy, a count that stands first, and blocking. */
export const batches = F.layout(
  pipe(
    F.sequence({
      header: F.record({ type: F.literal('1'), batches: F.integer(5), gap: F.filler(14) }),
      batches: F.many(
        pipe(
          F.sequence({
            open: F.record({ type: F.literal('5'), company: F.text(19) }),
            entries: F.many(
              F.sequence({
                entry: F.record({ type: F.literal('6'), number: F.integer(3), name: F.text(8), amount: F.integer(8) }),
                notes: F.many(F.record({ type: F.literal('7'), note: F.text(19) }), { max: 2 }),
              }),
              { min: 1 },
            ),
            close: F.record({ type: F.literal('8'), company: F.text(11), total: F.integer(8, { sign: 'none' }) }),
          }),
          F.controls({
            'entries.entry.number': F.ordinal(''),
            'close.company': F.same('open.company'),
            'close.total': F.sum('entries.entry.amount'),
          }),
        ),
      ),
      footer: F.record({ type: F.literal('9'), lines: F.integer(7), total: F.integer(12) }),
    }),
    F.controls({
      'header.batches': F.count('batches'),
      'footer.lines': F.lines(''),
      'footer.total': F.sum('batches.close.total'),
    }),
  ),
  { blocking: { factor: 10, filler: '9' } },
);
