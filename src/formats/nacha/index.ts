import * as eachRecord from './records/index.js';

export { nacha } from './file.js';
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
