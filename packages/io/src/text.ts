// The one place where encodings and line ends are dealt with. Readers see UTF-8 with LF or CRLF.
import { InputError, type Place } from "@lpfold/core";
import { Buffer, isUtf8 } from "./bytes.js";
import { type Limits, overLimit, type ReadOptions, warn } from "./options.js";

export const LF = 10;
export const CR = 13;

/** 1 for the bytes that separate words. Ctrl-Z is among them, since it ends files from DOS. */
export const BLANK: Uint8Array = byteSet(" \t\n\v\f\r\x1a");

export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}

/** Where the line that holds `position` ends. */
export function lineEnd(bytes: Buffer, position: number): number {
  const end = bytes.indexOf(LF, position);
  return end < 0 ? bytes.length : end;
}

/** The line from `start` on, up to about `most` bytes of it, in whole characters. */
export function restOfLine(bytes: Buffer, start: number, most = 512): string {
  let end = start;
  while (end < bytes.length && bytes[end] !== LF) {
    if (end - start >= most && (bytes[end] & 0xc0) !== 0x80) break;
    end++;
  }
  return bytes.toString("utf8", start, end);
}

const OTHER_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, "a zip archive, such as an Excel workbook or an lpfold model"],
  [/^d0cf11e0/, "an Office document of the old kind, such as .xls, or one with a password"],
  [/^425a683.314159/, "packed with bzip2"],
  [/^fd377a585a/, "packed with xz"],
  [/^28b52ffd/, "packed with zstd"],
  [/^(fffe0000|0000feff)/, "in UTF-32"],
];

/** Without a byte-order mark, UTF-16 shows in the zero bytes of its first two characters. */
function utf16Of(start: Buffer): string | undefined {
  const [a, b, c, d] = start;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** Turns the chunks of a file into blocks of whole lines. It never changes a chunk. */
export class TextBlocks {
  private readonly options: ReadOptions;
  private readonly limits: Limits;
  private readonly place: Place;
  private utf16: InstanceType<typeof TextDecoder> | undefined;
  private started = false;
  private warned = false;
  private unfinished: Buffer[] = [];
  private unfinishedBytes = 0;

  constructor(options: ReadOptions, limits: Limits, place: Place) {
    this.options = options;
    this.limits = limits;
    this.place = place;
  }

  /** The lines that this chunk completes. The first chunk must show the file's first bytes. */
  push(chunk: Buffer, last: boolean): Buffer {
    let bytes = this.started ? chunk : this.start(chunk);
    if (this.utf16) bytes = Buffer.from(this.utf16.decode(bytes, { stream: !last }));
    this.checkLineLength(bytes);
    const cut = last ? bytes.length : endOfLines(bytes);
    if (cut === 0 && !last) {
      this.unfinished.push(bytes);
      this.unfinishedBytes += bytes.length;
      return bytes.subarray(0, 0);
    }
    const lines = bytes.subarray(0, cut);
    const block = this.unfinishedBytes > 0 ? Buffer.concat([...this.unfinished, lines]) : lines;
    this.unfinished = [bytes.subarray(cut)];
    this.unfinishedBytes = bytes.length - cut;
    return withLineFeeds(isUtf8(block) ? block : this.fromCodePage(block));
  }

  private start(chunk: Buffer): Buffer {
    this.started = true;
    const magic = chunk.toString("hex", 0, 8);
    const utf16 = utf16Of(chunk);
    const other = OTHER_FORMATS.find(([pattern]) => pattern.test(magic))?.[1];
    if (other ?? (!utf16 && chunk.subarray(0, 4096).includes(0))) {
      const reason = `the file is ${other ?? "binary"}; give plain UTF-8 text, gzipped or not`;
      throw new InputError(reason, this.place);
    }
    if (utf16) this.utf16 = new TextDecoder(utf16);
    return magic.startsWith("efbbbf") ? chunk.subarray(3) : chunk;
  }

  /** Each window one byte longer than the limit must hold a line end. */
  private checkLineLength(bytes: Buffer): void {
    const limit = Math.floor(this.limits.lineBytes);
    for (let start = -this.unfinishedBytes; bytes.length - start > limit; ) {
      const from = Math.max(start, 0);
      const window = bytes.subarray(from, Math.max(start + limit + 1, 0));
      const end = Math.max(window.lastIndexOf(LF), window.lastIndexOf(CR));
      if (end < 0) throw overLimit("lineBytes", this.limits, this.place);
      start = from + end + 1;
    }
  }

  private fromCodePage(block: Buffer): Buffer {
    const { encoding } = this.options;
    if (!this.warned && encoding === undefined) {
      const reason = "the file is not UTF-8 and was read as Windows-1252";
      warn(this.options, `${reason}; if names look wrong, save it as UTF-8`, this.place);
    }
    this.warned = true;
    let decoder: InstanceType<typeof TextDecoder>;
    try {
      decoder = new TextDecoder(encoding ?? "windows-1252");
    } catch (cause) {
      throw new InputError(`the encoding "${encoding}" is not known`, {}, { cause });
    }
    // Without `stream`, some releases of Node decode Windows-1252 as Latin-1.
    return Buffer.from(decoder.decode(block, { stream: true }));
  }
}

/** Just past the last line end. A final CR does not count, as its LF may be yet to come. */
function endOfLines(bytes: Buffer): number {
  const end = bytes.lastIndexOf(LF) + 1;
  return end + bytes.subarray(end, -1).lastIndexOf(CR) + 1;
}

/** Replaces each CR that ends a line by itself. */
function withLineFeeds(block: Buffer): Buffer {
  const first = block.indexOf(CR);
  let result = block;
  for (let p = first < 0 ? block.length : first; p < block.length; p++) {
    if (block[p] !== CR || block[p + 1] === LF) continue;
    if (result === block) result = Buffer.from(block);
    result[p] = LF;
  }
  return result;
}
