// The whole file: its grammar, and what is computed and checked across batches.
import { MonoidAny } from 'fp-ts/lib/boolean.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { HASH, type Header } from './batch-controls.js';
import { advBatch, batchKinds } from './batches.js';
import { flatten, nest } from './flatten.js';
import * as records from './records/index.js';
import * as samples from './samples/file.js';
import type { NachaLayout } from './types.js';
import { warning } from './warning.js';

type AnySection = F.Section<unknown, never>;

const BLOCKING_FACTOR = 10;

const ascendingBatches = (header: string) =>
  F.rule(
    `${header}.batchNumber`,
    ({ batchNumber }: Header, _, previous) => !previous || batchNumber > previous.batchNumber,
    warning('batch-order', 'batch numbers should ascend, but this one is not above the one before'),
  );

/** The controls of the file control at one path, over the batches at another. */
const fileControls = (control: string, batch: string): Record<string, F.Control> => ({
  [`${batch}.header.batchNumber`]: F.ordinal('', { check: false }),
  [`${control}.batchCount`]: F.count(`${batch}.header`),
  [`${control}.blockCount`]: F.lines('', {
    map: (lines) => Math.ceil(lines / BLOCKING_FACTOR),
    ...warning('block-count', 'the block count should be the number of records divided by ten, rounded up'),
  }),
  [`${control}.entryAddendaCount`]: F.sum(`${batch}.control.entryAddendaCount`),
  [`${control}.entryHash`]: F.sum(`${batch}.control.entryHash`, HASH),
  [`${control}.totalDebit`]: F.sum(`${batch}.control.totalDebit`),
  [`${control}.totalCredit`]: F.sum(`${batch}.control.totalCredit`),
});

/** Unlike a count, a fold is not judged once a line is lost, so a batch that failed is not reported as absent too. */
const anyBatch = F.fold(['batches.*.header', 'control.adv.batches.header'], MonoidAny, { of: () => true });

// Nothing in a file control says whether it is the ADV one, so that one stands in a branch with the batches that tell.
const grammar: AnySection = F.sequence({
  header: records.fileHeader,
  batches: pipe(F.many(F.oneOf(batchKinds)) as AnySection, ascendingBatches('*.header')),
  control: pipe(
    F.oneOf({
      file: records.fileControl,
      adv: F.sequence({
        batches: pipe(F.many(advBatch, { min: 1 }) as AnySection, ascendingBatches('header')),
        file: records.advFileControl,
      }),
    }) as F.Section<unknown, unknown>,
    F.withDefault({ kind: 'file' }),
  ),
});

const file = pipe(
  grammar,
  F.controls({
    ...fileControls('control.file', 'batches.*'),
    ...fileControls('control.adv.file', 'control.adv.batches'),
    'batches.*.entries.entry.traceNumber': F.ordinal('', {
      map: (entry, _, { header }: { header: Header }) =>
        header.originatingDfiIdentification + String(entry).padStart(7, '0'),
      check: false,
      uniqueDigits: 7,
      code: 'trace-repeat',
      message:
        'this trace number was computed for an earlier entry, as a stream cannot look ahead; give all of them, or none',
    }),
  }),
  F.ensure(
    { others: F.count('batches'), advices: F.count('control.adv.batches') },
    ({ others, advices }) => others === 0 || advices === 0,
    { code: 'mixed-adv', message: 'ADV batches cannot share a file with batches of other SEC codes' },
  ),
  F.ensure({ anyBatch }, (found) => found.anyBatch, warning('no-batches', 'a file should hold at least one batch')),
  samples.file,
  F.imap(flatten, nest),
);

/** An ACH file. It reads with or without line ends and filler, and is written in whole blocks of ten lines. */
export const nacha = F.layout(file, {
  standard: true,
  framing: 'auto',
  blocking: { factor: BLOCKING_FACTOR, filler: '9' },
}) as unknown as NachaLayout;
