export { nacha } from './file.js';
/** Each record by itself, to read single lines or to build a bank's variant. */
export * as records from './records/index.js';
export type { TransactionCode } from './codes.js';
export type { Batch, BatchInput, BatchKind, Entry, EntryInput, NachaFile, NachaInput, NachaLine } from './types.js';
