// Makes a generated file hold at least one batch, and either ADV batches or others.
import { type Hint, hint } from './hint.js';

interface Draft {
  readonly batches: readonly unknown[];
  readonly control?: { readonly kind: string };
}

const PAYROLL = {
  kind: 'ppd',
  value: {
    header: {
      companyName: 'ACME SUPPLY',
      companyIdentification: '1234567890',
      companyEntryDescription: 'PAYROLL',
      effectiveEntryDate: '2026-01-30',
      originatingDfiIdentification: '07640125',
    },
    entries: [
      {
        entry: {
          transactionCode: '22',
          receivingDfiIdentification: '05320019',
          dfiAccountNumber: '4410027738',
          amount: 1_250_00,
          individualName: 'ANN LEE',
        },
      },
    ],
  },
};

export const file: Hint = hint<Draft>((draft, random) => {
  const advices = draft.control?.kind === 'adv' && (draft.batches.length === 0 || random() < 0.05);
  if (advices) return { ...draft, batches: [] };
  return { ...draft, batches: draft.batches.length > 0 ? draft.batches : [PAYROLL], control: { kind: 'file' } };
});
