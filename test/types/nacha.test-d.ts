import * as F from 'fixed-width-ts';
import { nacha, records } from 'fixed-width-ts/formats/nacha';
import type {
  NachaBatch,
  NachaBatchInput,
  NachaBatchKind,
  NachaEntryInput,
  NachaFile,
  NachaFileInput,
} from 'fixed-width-ts/formats/nacha';
import type { NachaDraft, NachaLine, NachaTransactionCode } from 'fixed-width-ts/formats/nacha';
import { describe, expectTypeOf, test } from 'vitest';

const account = { receivingDfiIdentification: '05320019', dfiAccountNumber: '1', amount: 1 };
const ann = { ...account, transactionCode: '22', individualName: 'Ann' } as const;
const company = {
  companyName: 'ACME',
  companyIdentification: '1',
  effectiveEntryDate: null,
  originatingDfiIdentification: '07640125',
};

describe('values', () => {
  test('the layout has named types, and keeps them when copied', () => {
    expectTypeOf<F.TypeOf<typeof nacha>>().toEqualTypeOf<NachaFile>();
    expectTypeOf<F.InputOf<typeof nacha>>().toEqualTypeOf<NachaFileInput>();
    expectTypeOf(F.layout(nacha, { lineEnding: 'crlf' })).toEqualTypeOf(nacha);
  });

  test('what was read can be written', () => {
    expectTypeOf<NachaFile>().toExtend<NachaFileInput>();
  });

  test('the kind of a batch decides its entries and addenda', () => {
    const [batch] = ({} as NachaFile).batches;
    expectTypeOf(batch!.kind).toEqualTypeOf<NachaBatchKind>();
    expectTypeOf(batch!.value.entries[0]!.entry.amount).toEqualTypeOf<number>();
    if (batch?.kind === 'ppd') {
      expectTypeOf(batch.value).toEqualTypeOf<NachaBatch<'ppd'>>();
      expectTypeOf(batch.value.entries[0]!.entry).toEqualTypeOf<F.TypeOf<typeof records.ppdEntry>>();
      expectTypeOf(batch.value.entries[0]!.entry.transactionCode).toEqualTypeOf<NachaTransactionCode>();
    }
    if (batch?.kind === 'adv') expectTypeOf(batch.value.control.totalDebit).toEqualTypeOf<bigint>();
    if (batch?.kind === 'iat') {
      const [addenda] = batch.value.entries[0]!.addenda;
      if (addenda?.kind === 'a10') expectTypeOf(addenda.value.foreignPaymentAmount).toEqualTypeOf<bigint>();
    }
  });
});

describe('inputs', () => {
  test('computed and optional fields may be left out', () => {
    const header = { ...company, companyEntryDescription: 'PAYROLL' };
    const addenda = [{ kind: 'a05', value: { paymentRelatedInformation: 'x' } }] as const;
    expectTypeOf({ header, entries: [{ entry: ann }, { entry: ann, addenda }] }).toExtend<NachaBatchInput<'ppd'>>();
    expectTypeOf(company).toExtend<NachaBatchInput<'rck'>['header']>();
    expectTypeOf({ entry: { ...account, transactionCode: '22', receivingCompanyName: 'M' } } as const).toExtend<
      NachaEntryInput<'ctx'>
    >();
  });

  test('an entry names its bank in one way or the other', () => {
    const { receivingDfiIdentification: _, ...bankless } = ann;
    expectTypeOf({ entry: { ...bankless, routingNumber: '053200190' } }).toExtend<NachaEntryInput<'ppd'>>();
    expectTypeOf({ entry: bankless }).not.toExtend<NachaEntryInput<'ppd'>>();
  });

  test('an entry has dollars or an amount, and a code or its name', () => {
    const { amount: _, ...unpaid } = ann;
    const entry = { ...unpaid, dollars: '12.50', transactionCode: 'savingsCredit' } as const;
    expectTypeOf({ entry }).toExtend<NachaEntryInput<'ppd'>>();
    expectTypeOf({ entry: unpaid }).not.toExtend<NachaEntryInput<'ppd'>>();
    expectTypeOf({ entry: { ...entry, amount: 1 } }).not.toExtend<NachaEntryInput<'ppd'>>();
    expectTypeOf({ entry: { ...entry, transactionCode: 'savings' } } as const).not.toExtend<NachaEntryInput<'ppd'>>();
  });

  test('business data may not', () => {
    expectTypeOf(company).not.toExtend<NachaBatchInput<'ppd'>['header']>();
    expectTypeOf({ entry: ann }).not.toExtend<NachaEntryInput<'ccd'>>();
    expectTypeOf({ entry: { ...ann, transactionCode: '25' } } as const).not.toExtend<NachaEntryInput<'ppd'>>();
  });
});

test('stream rows narrow by their section', () => {
  const row = {} as F.Row<NachaLine>;
  if (row.section === 'batches.web.entries.entry') expectTypeOf(row.value.paymentTypeCode).toEqualTypeOf<string>();
  if (row.section === 'batches.iat.entries.addenda.a11') expectTypeOf(row.value.originatorName).toEqualTypeOf<string>();
  if (row.section === 'control.file') expectTypeOf(row.value.totalDebit).toEqualTypeOf<number>();
  if (row.section === 'control.adv.file') expectTypeOf(row.value.totalDebit).toEqualTypeOf<bigint>();
  expectTypeOf({ section: 'batches.ppd.control' } as const).toExtend<F.RowInput<NachaLine>>();
  expectTypeOf<'batches.ppd.entries.addenda.a10'>().not.toExtend<NachaLine['section']>();
});

test('operations take a decoded file, and give what encode takes', () => {
  expectTypeOf<NachaFile>().toExtend<NachaDraft>();
  expectTypeOf<NachaDraft>().toExtend<NachaFileInput>();
});
