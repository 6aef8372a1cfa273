// One kind of batch for each SEC code.
import { pipe } from 'fp-ts/lib/function.js';
import { not } from 'fp-ts/lib/Predicate.js';
import * as F from '../../index.js';
import { ctxAddenda, domesticAddenda } from './addenda.js';
import { addendaSequence, type AnyBatch, numberOfAddenda, sameCompany } from './batch-controls.js';
import { totalled, type TracedEntry } from './batch-controls.js';
import { classRules, completeIfForward, fromOperator, prefilled } from './batch-rules.js';
import { CLASSES, type DomesticCode, type EntryClass, IAT } from './classes.js';
import { SEC_CODES, type SecCode } from './codes.js';
import { advEntries, type Entries, entriesOf, iatCorEntries, iatEntries } from './entries.js';
import { batchHeaderOf } from './records/batch.js';
import { iatBatchHeaderOf } from './records/iat.js';
import * as records from './records/index.js';
import { originated } from './routing.js';
import type { NachaBatchKind } from './types.js';
import { warning } from './warning.js';

type Batch = AnyBatch<TracedEntry>;

const counted = (batch: F.Section<unknown, never>): Batch =>
  pipe(batch, F.controls({ 'entries.entry.numberOfAddendaRecords': numberOfAddenda })) as Batch;

/** PPD also takes a header of no known SEC code, so that the error stands at that field and lists the codes. */
const hasSecCode = (secCode: SecCode): F.Trap => {
  const [first, ...others] = SEC_CODES.filter((other) => other !== 'PPD');
  return secCode === 'PPD' ? not(F.columnsAre('51-53', first!, ...others)) : F.columnsAre('51-53', secCode);
};

const domestic = (secCode: DomesticCode, entry: F.RecordCodec<TracedEntry, never>): AnyBatch => {
  const rules = CLASSES[secCode];
  return pipe(
    F.sequence({
      header: pipe(batchHeaderOf(secCode), originated, prefilled(rules)),
      entries: entriesOf(secCode, entry, secCode === 'CTX' ? ctxAddenda : domesticAddenda, rules),
      control: records.batchControl,
    }),
    F.trap(hasSecCode(secCode)),
    F.controls({
      'entries.addenda.a05.addendaSequenceNumber': addendaSequence,
      'control.companyIdentification': sameCompany('header.companyIdentification'),
    }),
    (batch) => (rules.addenda && rules.addenda.max > 1 ? counted(batch) : batch),
    classRules(secCode, rules),
  );
};

const international = (secCode: 'IAT' | 'COR', entries: Entries<TracedEntry>, rules: EntryClass): AnyBatch => {
  const indicator = secCode === 'COR' ? 'IATCOR' : '';
  return pipe(
    F.sequence({ header: originated(iatBatchHeaderOf(secCode, indicator)), entries, control: records.batchControl }),
    F.trap(indicator ? F.columnsAre('5-20', indicator) : hasSecCode('IAT')),
    F.controls({
      'entries.addenda.a17.addendaSequenceNumber': addendaSequence,
      'entries.addenda.a18.addendaSequenceNumber': addendaSequence,
      'control.companyIdentification': sameCompany('header.originatorIdentification'),
    }),
    counted,
    completeIfForward,
    classRules(indicator || secCode, rules),
  );
};

export const batchKinds: Readonly<Record<Exclude<NachaBatchKind, 'adv'>, AnyBatch>> = {
  ppd: domestic('PPD', records.ppdEntry),
  ccd: domestic('CCD', records.ccdEntry),
  web: domestic('WEB', records.webEntry),
  tel: domestic('TEL', records.telEntry),
  ctx: domestic('CTX', records.ctxEntry),
  arc: domestic('ARC', records.arcEntry),
  boc: domestic('BOC', records.bocEntry),
  rck: domestic('RCK', records.rckEntry),
  pop: domestic('POP', records.popEntry),
  cie: domestic('CIE', records.cieEntry),
  mte: domestic('MTE', records.mteEntry),
  pos: domestic('POS', records.posEntry),
  shr: domestic('SHR', records.shrEntry),
  trc: domestic('TRC', records.trcEntry),
  xck: domestic('XCK', records.xckEntry),
  trx: domestic('TRX', records.trxEntry),
  enr: domestic('ENR', records.enrEntry),
  dne: domestic('DNE', records.dneEntry),
  // Before IAT and COR, whose SEC codes it shares.
  iatCor: international('COR', iatCorEntries, CLASSES.COR),
  iat: international('IAT', iatEntries, IAT),
  cor: domestic('COR', records.corEntry),
  ack: domestic('ACK', records.ackEntry),
  atx: domestic('ATX', records.atxEntry),
};

export const advBatch: AnyBatch = pipe(
  F.sequence({
    header: originated(batchHeaderOf('ADV')),
    entries: advEntries,
    control: records.advBatchControl,
  }),
  F.trap(hasSecCode('ADV')),
  F.controls({
    'header.serviceClassCode': F.derive(() => '280', warning('service-class', 'ADV has a service class of its own')),
    'entries.entry.sequenceNumber': F.ordinal('entries', { check: false }),
  }),
  fromOperator,
  totalled,
);
