import * as F from 'fixed-width-ts';
import { expectTypeOf, test } from 'vitest';

test('a picture has the type of its value', () => {
  const pictures = F.record({
    text: F.picture('X(80)'),
    small: F.picture('S9(15)'),
    large: F.picture('9(14)PP'),
    floating: F.picture('$(16)'),
    money: F.picture('$$$,$$9.99CR'),
    scaled: F.picture('PP99'),
    whole: F.picture('S999V'),
  });
  expectTypeOf<F.TypeOf<typeof pictures>>().toExtend<{
    text: string;
    small: number;
    large: bigint;
    floating: number;
    money: string;
    scaled: string;
    whole: number;
  }>();
});
