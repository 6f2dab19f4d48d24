import { createReadStream, readFileSync } from "node:fs";
import { open, stat } from "node:fs/promises";
import type { Socket } from "node:net";
import { pipeline } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import { InputError, type Place } from "@lpfold/core";
import { type Limits, overLimit } from "./options.js";
import { TextBlocks } from "./text.js";

const CHUNK_BYTES = 2 ** 18;
/** Gzip is unpacked at once up to this size or ratio. Beyond both, it is measured in little memory. */
const UNMEASURED_BYTES = 2 ** 25;
const UNMEASURED_RATIO = 20;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  Z_BUF_ERROR: "the gzip data is cut off",
  Z_DATA_ERROR: "the gzip data is damaged",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? (error as Error).message;
}

/** A failure of the system or of zlib as an `InputError`. Any other error stays as it is. */
export function readFailure(error: unknown, place: Place): unknown {
  return codeOf(error) ? new InputError(causeOf(error), place, { cause: error }) : error;
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

/** What messages call a path. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** The size of a regular file. Undefined for a pipe, which can be read only once, or a bad path. */
export async function sizeOf(path: string): Promise<number | undefined> {
  const stats = path === STANDARD_INPUT ? undefined : await stat(path).catch(() => undefined);
  return stats?.isFile() ? stats.size : undefined;
}

/** The bytes of a pipe, as they come. */
export async function* streamPipe(path: string): AsyncGenerator<Buffer> {
  const place = { file: nameOf(path) };
  if (path === STANDARD_INPUT && process.stdin.destroyed) {
    throw new InputError("it can be read only once, and has been", place);
  }
  const stream = path === STANDARD_INPUT ? process.stdin : createReadStream(path);
  const socket: Partial<Pick<Socket, "ref" | "unref">> = "unref" in stream ? stream : {};
  try {
    for await (const chunk of stream) {
      // A pipe that nobody is waiting for must not keep the process alive.
      socket.unref?.();
      yield chunk as Buffer;
      socket.ref?.();
    }
  } catch (error) {
    throw readFailure(error, place);
  }
}

/** `first` and then all chunks, which together must keep within `fileBytes`. */
export async function gather(
  first: Buffer,
  chunks: AsyncIterable<Buffer>,
  limits: Limits,
  place: Place,
): Promise<Buffer> {
  const all = [first];
  let size = first.length;
  for await (const chunk of chunks) {
    all.push(chunk);
    size += chunk.length;
    if (size > limits.fileBytes) break;
  }
  if (size > limits.fileBytes) throw overLimit("fileBytes", limits, place);
  return Buffer.concat(all);
}

/** The bytes of a file or a pipe. */
export async function readBytes(path: string, limits: Limits): Promise<Buffer> {
  const [size, place] = [await sizeOf(path), { file: nameOf(path) }];
  if (size === undefined) return gather(Buffer.alloc(0), streamPipe(path), limits, place);
  if (size > limits.fileBytes) throw overLimit("fileBytes", limits, place);
  try {
    return readFileSync(path);
  } catch (error) {
    throw readFailure(error, place);
  }
}

/** Undefined if the content is larger than `most`. */
function gunzipUpTo(bytes: Buffer, most: number, place: Place): Buffer | undefined {
  try {
    // Readers keep positions as 32-bit integers.
    const maxOutputLength = Math.min(Math.ceil(most), 2 ** 31 - 1);
    // The last four bytes usually give the size, and one chunk of that size needs no joining.
    const size = bytes.length < 4 ? 0 : bytes.readUInt32LE(bytes.length - 4);
    const chunkSize = Math.max(Math.min(size, maxOutputLength) + 1, 2 ** 16);
    return gunzipSync(bytes, { maxOutputLength, chunkSize });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw readFailure(error, place);
  }
}

export function unpack(bytes: Buffer, limits: Limits, place: Place): Buffer {
  const content = isGzip(bytes) ? gunzipUpTo(bytes, limits.unpackedBytes, place) : bytes;
  if (content && content.length <= limits.unpackedBytes) return content;
  throw overLimit("unpackedBytes", limits, place);
}

/** Runs through a large text in little memory, to refuse it early if it is past a limit. */
async function measure(chunks: AsyncIterable<Buffer>, limits: Limits, place: Place): Promise<void> {
  const text = new TextBlocks({}, limits, place);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > limits.unpackedBytes) throw overLimit("unpackedBytes", limits, place);
      text.push(chunk, false);
    }
  } catch (error) {
    throw readFailure(error, place);
  }
}

/** Unpacks a text that is in memory, if it is gzipped. */
export async function unpackText(bytes: Buffer, limits: Limits, place: Place): Promise<Buffer> {
  const usual = Math.max(UNMEASURED_BYTES, UNMEASURED_RATIO * bytes.length);
  if (isGzip(bytes) && limits.unpackedBytes > usual) {
    const small = gunzipUpTo(bytes, usual, place);
    if (small) return small;
    await measure(createGunzip({ chunkSize: CHUNK_BYTES }).end(bytes), limits, place);
  }
  return unpack(bytes, limits, place);
}

/** The content of a text file, gzipped or not. */
export async function readUnpacked(path: string, limits: Limits): Promise<Buffer> {
  return unpackText(await readBytes(path, limits), limits, { file: nameOf(path) });
}

/** The first bytes of a file, or those from a position on, padded with zeros. */
export async function readStart(file: string, length: number, position = 0): Promise<Buffer> {
  const handle = await open(file);
  try {
    return (await handle.read(Buffer.alloc(length), 0, length, position)).buffer;
  } finally {
    await handle.close();
  }
}

/** The content of a regular file in chunks. `onProgress` hears the share of it that is read. */
export async function* streamUnpacked(
  file: string,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Buffer> {
  try {
    const [{ size }, start] = await Promise.all([stat(file), readStart(file, 2)]);
    const raw = createReadStream(file, { highWaterMark: CHUNK_BYTES });
    const gunzip = isGzip(start) ? createGunzip({ chunkSize: CHUNK_BYTES }) : undefined;
    // A failure anywhere in the pipeline comes out of this loop.
    for await (const chunk of gunzip ? pipeline(raw, gunzip, () => {}) : raw) {
      onProgress?.((gunzip?.bytesWritten ?? raw.bytesRead) / size);
      yield chunk as Buffer;
    }
  } catch (error) {
    throw readFailure(error, { file });
  }
}
