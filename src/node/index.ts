export type { ByteRange } from './range.js';
export { checkFile, readFile, streamBatches, streamFile } from './read.js';
export { type RecordFile, recordFile } from './record-file.js';
export { writeFile, writeRows } from './write.js';
