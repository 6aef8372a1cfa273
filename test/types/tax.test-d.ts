import * as F from 'fixed-width-ts';
import {
  efw2,
  type Efw2Employee,
  type Efw2EmployeeInput,
  type Efw2File,
  efw2Section,
  records,
} from 'fixed-width-ts/formats/efw2';
import { fields, icesa, type IcesaEmployeeInput, type IcesaFile, icesaSection } from 'fixed-width-ts/formats/icesa';
import {
  irs1220,
  type Irs1220File,
  type Irs1220FileInput,
  type Irs1220TaxWithheld,
} from 'fixed-width-ts/formats/irs1220';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expectTypeOf, test } from 'vitest';

type Needed<T> = { [K in keyof T]-?: Record<never, never> extends Pick<T, K> ? never : K }[keyof T];

describe('values', () => {
  test('have names', () => {
    expectTypeOf<F.TypeOf<typeof efw2>>().toEqualTypeOf<Efw2File>();
    expectTypeOf<F.TypeOf<typeof irs1220>>().toEqualTypeOf<Irs1220File>();
    expectTypeOf<F.TypeOf<typeof icesa>>().toEqualTypeOf<IcesaFile>();
    expectTypeOf<F.TypeOf<typeof records.employee>>().toEqualTypeOf<Efw2Employee>();
    expectTypeOf<Efw2Employee['wages']>().toEqualTypeOf<number>();
    expectTypeOf<Efw2Employee>().not.toHaveProperty('recordType');
  });

  test("an issuer's kind gives its payees their tail", () => {
    const { kind, value } = {} as Irs1220File['issuers'][number];
    expectTypeOf(value.totals.controlTotal1).toEqualTypeOf<bigint>();
    if (kind === 'int') expectTypeOf(value.payees[0]!.stateTaxWithheld).toEqualTypeOf<Irs1220TaxWithheld | null>();
    if (kind === 'other') expectTypeOf(value.payees[0]!).not.toHaveProperty('stateTaxWithheld');
  });

  test('can be written again', () => {
    expectTypeOf<Efw2File>().toExtend<F.InputOf<typeof efw2>>();
    expectTypeOf<Irs1220File>().toExtend<F.InputOf<typeof irs1220>>();
    expectTypeOf<IcesaFile>().toExtend<F.InputOf<typeof icesa>>();
  });
});

test('only business data is required', () => {
  type Issuer<K> = Extract<Irs1220FileInput['issuers'][number], { kind: K }>['value']['issuer'];
  expectTypeOf<Needed<Efw2EmployeeInput>>().toEqualTypeOf<'ssn' | 'firstName' | 'lastName'>();
  expectTypeOf<Needed<IcesaEmployeeInput>>().toEqualTypeOf<'ssn' | 'firstName' | 'lastName' | 'uiTotalWages'>();
  expectTypeOf<Needed<Issuer<'nec'>>>().toEqualTypeOf<'issuerName' | 'issuerAddress' | 'issuerCity'>();
  expectTypeOf<Exclude<Needed<Issuer<'other'>>, Needed<Issuer<'nec'>>>>().toEqualTypeOf<'typeOfReturn'>();
});

test('stream rows narrow by their section', async () => {
  for await (const row of irs1220.decodeStream([''])) {
    if (row._tag === 'Left') continue;
    if (row.right.section === 'issuers.int.payees') expectTypeOf(row.right.value.cusip).toEqualTypeOf<string>();
    if (row.right.section === 'end') expectTypeOf(row.right.value.issuerCount).toEqualTypeOf<number>();
  }
  efw2.encodeStream([{ section: 'employers.optionalTotals' }]);
  // @ts-expect-error: there is no such section
  efw2.encodeStream([{ section: 'employers.ru' }]);
});

test('a variant has the types of its own fields', () => {
  const variant = F.layout(icesaSection({ employee: { ...fields.employee, spare46: pipe(F.integer(4), F.at(46)) } }));
  type Report = F.TypeOf<typeof variant>['employers'][number];
  type Draft = F.InputOf<typeof variant>['employers'][number]['employees'][number];
  expectTypeOf<Report['employees'][number]['spare46']>().toEqualTypeOf<number>();
  expectTypeOf<Needed<Draft>>().toEqualTypeOf<Needed<IcesaEmployeeInput> | 'spare46'>();

  const section = efw2Section({ stateTotals: { type: F.literal('RV'), count: F.integer(7), rest: F.filler(503) } });
  const counted = pipe(section, F.controls({ 'employers.stateTotals.count': F.count('employers.employees.states') }));
  expectTypeOf<Needed<NonNullable<F.InputOf<typeof counted>['employers'][number]['stateTotals']>>>().toBeNever();
  // @ts-expect-error: the variant's RV has no such field
  pipe(section, F.controls({ 'employers.stateTotals.supplementalData': F.count('employers') }));
});
