// A program as a user would write it. It must compile with `declaration: true` and no cast, and then run.
import { deepStrictEqual as same, rejects, throws } from 'node:assert/strict';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as F from 'fixed-width-ts';
import { efw2 } from 'fixed-width-ts/formats/efw2';
import { nacha, records } from 'fixed-width-ts/formats/nacha';
import { readFile, recordFile, streamFile, writeRows } from 'fixed-width-ts/node';
import * as E from 'fp-ts/lib/Either.js';
import { flow, pipe } from 'fp-ts/lib/function.js';
import { MonoidSum } from 'fp-ts/lib/number.js';
import * as t from 'io-ts';
import { z } from 'zod';

// Whatever a public function returns can be exported.
export const counted = F.controls({ 'f.n': F.count('b') });
export const folded = F.fold('b.n', MonoidSum);
export const ruled = F.rule('b', () => true);
export const ensured = F.ensure({ n: F.count('b') }, ({ n }) => n > 0);
export const positive = F.refine((n: number) => n > 0, { message: (n) => `${n} is not positive` });
export const narrowed = F.refine((text: string): text is 'a' => text === 'a');
export const spelled = F.imap((n: number) => String(n), Number);
export const zero = F.withDefault(0);
export const whole = F.through(t.Int);
export const checked = F.through(z.number().positive());
export const trimmed = F.normalize((text: string) => text.trim());
export const steps = {
  samples: F.withSamples<number>([1]),
  at: F.at(1),
  option: F.option(),
  trap: F.trap(F.startsWith('A')),
};
export const inputs = { also: F.alsoTaking({}, (row: { n: number }) => row), rule: F.refineInput(() => true) };
export const tail = flow(F.nullable(), F.withDefault(null));
export const sized = { size: F.text({ from: 'n' }) };
export const ach = F.layout(nacha, { lineEnding: '\r\n' });
export const w2 = F.layout(efw2, { compile: false });
export const achFile = readFile(nacha, 'a.ach');
export const achRecords = F.many(records.fileHeader);

// Generic helpers.
export const writeAlone = <A, I>(field: F.Field<A, I>, value: I) =>
  F.record({ type: F.literal('X'), value: field }).encode({ value });
export const readAlone = <A, I>(field: F.Field<A, I>, text: string): A =>
  F.orThrow(F.record({ value: field }).decode(text)).value;
export const table = <A, I>(row: F.RecordCodec<A, I>) => F.layout(F.many(row));
export const titled = <A, I, S>(body: F.Section<A, I, S>) =>
  F.sequence({ title: F.record({ type: F.literal('#') }), body });
export const listed = <C extends F.AnySection>(item: C) => F.layout(F.sequence({ items: F.many(item) }));
export const either = <C extends F.AnySection>(one: C) => F.oneOf({ one });
export const tagged = <C extends F.AnySection>(one: C) => F.oneOf({ one }, { discriminant: '_tag' });
export const keyed = <P extends Record<string, F.AnyField>>(fields: P) => F.record({ id: F.integer(3), ...fields });
export const compiled = <A, I, R extends F.LineType>(file: F.Layout<A, I, R>) => F.layout(file, { compile: true });
export const tidy = <A extends I, I>(codec: F.TextCodec<A, I>) => flow(codec.decode, E.flatMap(codec.encode));

export class Payment {
  constructor(readonly cents: t.Int) {}
}
export const payment = pipe(
  F.record({ type: F.literal('P'), amount: pipe(F.integer(4), positive, whole) }),
  F.imap(
    ({ amount }) => new Payment(amount),
    ({ cents }) => ({ amount: cents }),
  ),
);
export const fee = F.record({ type: F.literal('F'), amount: pipe(F.integer(4), checked) });
export const note = F.record({ type: F.literal('N'), text: F.text(4) });
export const file = F.layout(
  pipe(
    F.sequence({
      payments: F.many(payment),
      extras: F.many(F.oneOf({ fee, note }, { discriminant: '_tag' })),
      footer: F.record({ type: F.literal('T'), total: pipe(F.integer(5), F.through(t.Int)) }),
    }),
    F.controls({ 'footer.total': F.sum(['payments.amount', 'extras.fee.amount']) }),
  ),
);
export const { decodeStream, decode } = file;
export const slots = recordFile(file, 'copy.txt');

const TEXT = 'P0120\nF0005\nNlate\nT00125\n';

const main = async (): Promise<void> => {
  const { payments, extras } = F.orThrow(file.decode(await new Blob([TEXT]).arrayBuffer()));
  same(
    extras.map((extra) => (extra._tag === 'fee' ? extra.amount : extra.text)),
    [5, 'late'],
  );
  same(await new Blob([F.orThrow(file.encodeBytes({ payments, extras }))]).text(), TEXT);
  throws(() => F.orThrow(payment.decode('P0000')), /0 is not positive/);
  same(file['~standard'].validate('P01x0\nT00120\n').issues?.[0]?.path, ['payments', 0, 'amount']);
  same([writeAlone(F.integer(2), 7), tidy(fee)('F   5')], [E.right('X07'), E.right('F0005')]);
  same(readAlone(F.integer(2), '07'), 7);

  same(
    await new Response(new Blob([TEXT]).stream().pipeThrough(file.decoder()).pipeThrough(file.encoder())).text(),
    TEXT,
  );
  const lines: number[] = [];
  const read = (text: string) =>
    pipeline(Readable.from([text]), file.decodeStream, async (rows) => {
      for await (const row of rows) lines.push(F.orThrow(row).line);
    });
  await read(TEXT);
  same(lines, [1, 2, 3, 4]);
  await rejects(read(TEXT.replace('125', '126')), F.IssuesError);

  F.orThrow(await writeRows(file, 'first.txt', file.decodeStream([TEXT]))());
  F.orThrow(await writeRows(file, 'copy.txt', streamFile(file, 'first.txt'))());
  console.log(F.orThrow(await readFile(file, 'copy.txt')()).footer.total);
};

void main();
