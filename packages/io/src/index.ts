export { type CsvCell, formatCsv } from "./csv.js";
export { type DecodeOptions, decodeModel, encodeModel, isModel } from "./model.js";
export { isModelFile, readModel, writeModel } from "./model-file/files.js";
export { formatMps } from "./mps/format.js";
export { writeMps } from "./mps/write.js";
export { DEFAULT_LIMITS, type Limits, type ReadOptions, type TableOptions } from "./options.js";
export { printable } from "./printable.js";
export type { ParseOptions } from "./parse-lp.js";
export { parseLp, readLp } from "./read-lp.js";
export { encodeRecords, type RecordFormat } from "./records/encode.js";
export { formatRecord } from "./records/json.js";
export { type RecordColumns, rayByName, type SolveRecord } from "./records/record.js";
export { type Selection, selectNames } from "./records/select.js";
export { openRecordWriter, type RecordWriter, recordFormatOf } from "./records/writer.js";
export { openSource, readFamily } from "./source.js";
export type {
  BadInstance,
  ChangedLp,
  ForeignLp,
  Instance,
  Range,
  Source,
  SourceOptions,
} from "./source-types.js";
export { writeFamily } from "./write-family.js";
