import { InputError, type Lp } from "@lpfold/core";
import { Buffer } from "./bytes.js";
import { readCplexLp } from "./lp/read.js";
import { readMps } from "./mps/read.js";
import { limitsOf, overLimit, type ReadOptions, warn } from "./options.js";
import { quote } from "./printable.js";
import { BLANK, restOfLine, TextBlocks } from "./text.js";
import { withPlainSigns, withPlainSpaces } from "./typography.js";

/** Options for one MPS or LP file. */
export interface ParseOptions extends ReadOptions {
  /** The name by which messages call the input. */
  readonly file?: string;
  /** By default the content decides, and failing that the file's extension. */
  readonly format?: "mps" | "lp";
}

function formatOf(bytes: Buffer, { file, format }: ParseOptions): "mps" | "lp" {
  const start = bytes.findIndex((byte) => BLANK[byte] === 0);
  if (start < 0) throw new InputError("the file is empty", { file });
  if (format) return format;
  const line = restOfLine(bytes, start);
  if (/^(\\|(min|max)(imi[sz]e|imum)?\b)/i.test(line)) return "lp";
  if (/^(\*|(name|rows|objsense?|objname)(\s|$))/i.test(line)) return "mps";
  if (/\.lp(\.gz)?$/i.test(file ?? "")) return "lp";
  if (/\.mps(\.gz)?$/i.test(file ?? "")) return "mps";
  throw new InputError(`the file is neither MPS nor LP: it starts with ${quote(line)}`, { file });
}

export function parseUnpacked(content: Buffer, options: ParseOptions): Lp {
  const { file, relax = false } = options;
  const limits = limitsOf(options);
  const bytes = withPlainSpaces(new TextBlocks(options, limits, { file }).push(content, true));
  const format = formatOf(bytes, options);
  const read = format === "mps" ? readMps : readCplexLp;
  const { lp, draft } = read(withPlainSigns(bytes, format), { file, relax, limits });
  for (const { reason, place } of draft.warnings.values()) warn(options, reason, place);
  return lp;
}

/** Throws an `InputError` for more bytes than a file may have. */
export function bytesOf(input: Uint8Array | string, options: ParseOptions): Buffer {
  const limits = limitsOf(options);
  const bytes =
    typeof input === "string"
      ? Buffer.from(input)
      : Buffer.from(input.buffer, input.byteOffset, input.length);
  if (bytes.length > limits.fileBytes) throw overLimit("fileBytes", limits, { file: options.file });
  return bytes;
}
