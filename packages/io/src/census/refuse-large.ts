import type { Limits } from "../options.js";
import { isGzip, readFailure, readStart, sizeOf, streamUnpacked } from "../read-file.js";
import { TextBlocks } from "../text.js";
import { LpCensus } from "./lp-census.js";
import { MpsCensus } from "./mps-census.js";

/** The reader itself refuses a text of up to this size quickly. */
const SMALL_BYTES = 2 ** 25;

/** The size of a regular file's content, which gzip gives in its last four bytes. */
async function unpackedSize(path: string, size: number): Promise<number> {
  if (size < 4 || !isGzip(await readStart(path, 2))) return size;
  return (await readStart(path, 4, size - 4)).readUInt32LE();
}

/** Throws an `InputError` if a census finds a large MPS or LP file past a limit. Messages call it `file`. */
export async function refuseLarge(
  path: string,
  limits: Limits,
  file: string,
  smallBytes: number = SMALL_BYTES,
): Promise<void> {
  const size = await sizeOf(path);
  // Gzip packs no text by more than about a thousand times.
  if (size === undefined || size > limits.fileBytes || 1000 * size <= smallBytes) return;
  const total = await unpackedSize(path, size).catch((error: unknown) => {
    throw readFailure(error, { file });
  });
  if (total <= smallBytes || total > limits.unpackedBytes) return;
  const text = new TextBlocks({}, limits, { file });
  // The census of the other format soon stops.
  const both = [new MpsCensus(limits, file), new LpCensus(limits, file)];
  let read = 0;
  for await (const chunk of streamUnpacked(path)) {
    const block = text.push(chunk, false);
    read += chunk.length;
    if (read > total || !both.map((census) => census.push(block, read / total)).includes(true))
      return;
  }
}
