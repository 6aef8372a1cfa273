import * as eachRecord from './records/index.js';

export { nacha, nachaSection } from './file.js';
/** Each record by itself, to read single lines or to build a bank's variant. */
export const records: typeof eachRecord = eachRecord;
export type { NachaTransactionCode } from './codes.js';
export type { NachaTransactionName } from './payment.js';
export type {
  NachaBatch,
  NachaBatchInput,
  NachaBatchKind,
  NachaEntry,
  NachaEntryInput,
  NachaFile,
  NachaFileInput,
  NachaLayout,
  NachaLine,
} from './file-types.js';
export { balance } from './operations/balance.js';
export { notifyOfChange } from './operations/change.js';
export type { NachaDraft } from './operations/draft.js';
export { merge } from './operations/merge.js';
export { returnEntry } from './operations/return.js';
export { reverse } from './operations/reverse.js';
export { split } from './operations/split.js';
