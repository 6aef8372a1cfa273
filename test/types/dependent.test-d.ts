import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';
import { expectTypeOf, test } from 'vitest';

test('a count or width may be left out, and is always read', () => {
  const order = F.record({
    n: F.integer(1),
    xs: F.repeat(F.text(1), { count: 'n' }),
    size: F.integer(1),
    note: F.text({ from: 'size' }),
  });
  expectTypeOf<F.TypeOf<typeof order>>().toEqualTypeOf<{ n: number; xs: string[]; size: number; note: string }>();
  expectTypeOf<F.InputOf<typeof order>>().toEqualTypeOf<{
    xs: readonly string[];
    note: string;
    n?: number | undefined;
    size?: number | undefined;
  }>();
});

test('fields that share columns may be null, and no others', () => {
  const party = F.record({
    kind: F.text(1),
    name: F.text(4),
    code: pipe(F.integer(2), F.over('name'), F.at(3), F.when('kind', 'C')),
  });
  expectTypeOf<F.TypeOf<typeof party>>().toEqualTypeOf<{ kind: string; name: string | null; code: number | null }>();
});

test('the count of a many may be left out', () => {
  const head = F.record({ id: F.text(1), n: F.integer(1) });
  const block = F.sequence({ head, rows: F.many(F.record({ v: F.integer(1) }), { count: 'head.n' }) });
  expectTypeOf<F.InputOf<typeof block>['head']>().toEqualTypeOf<{ id: string; n?: number | undefined }>();
  expectTypeOf<F.TypeOf<typeof block>['head']>().toEqualTypeOf<{ id: string; n: number }>();
});

test('many and sequence still infer as steps of a pipe', () => {
  const file = pipe({ rows: pipe(F.record({ v: F.integer(1) }), F.many) }, F.sequence);
  expectTypeOf<F.TypeOf<typeof file>>().toEqualTypeOf<{ rows: { v: number }[] }>();
});
