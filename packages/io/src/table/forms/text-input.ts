import { limitsOf, type ReadOptions } from "../../options.js";
import { gather, nameOf, readUnpacked, streamUnpacked } from "../../read-file.js";
import { TextBlocks } from "../../text.js";

/** This much of a file is read ahead, to find its header and decimal mark. Most fit in it. */
const HEAD_BYTES = 2 ** 22;
const NOTHING = Buffer.alloc(0);

/** Whole lines of UTF-8. */
export interface Block {
  readonly bytes: Buffer;
  readonly last: boolean;
  /** The share of the file on disk that has been read. */
  readonly fraction: number;
}

/** A text whose head has been read. */
export interface Text {
  readonly file: string;
  readonly head: Block;
  /** Whether it is a pipe, whose rest can be read only once, and may not have been written yet. */
  readonly isLive: boolean;
  /** The blocks after the head. */
  rest(): AsyncIterable<Block>;
  /** The same text, all in its head. */
  whole(): Promise<Text>;
}

function wholeText(file: string, bytes: Buffer): Text {
  const text: Text = {
    file,
    head: { bytes, last: true, fraction: 1 },
    isLive: false,
    async *rest() {},
    whole: () => Promise.resolve(text),
  };
  return text;
}

export function textOfBytes(file: string, bytes: Buffer, options: ReadOptions): Text {
  return wholeText(file, new TextBlocks(options, limitsOf(options), { file }).push(bytes, true));
}

async function* streamBlocks(file: string, options: ReadOptions): AsyncGenerator<Block> {
  const text = new TextBlocks(options, limitsOf(options), { file });
  let fraction = 0;
  for await (const chunk of streamUnpacked(file, (share) => (fraction = share))) {
    yield { bytes: text.push(chunk, false), last: false, fraction };
  }
  yield { bytes: text.push(NOTHING, true), last: true, fraction: 1 };
}

/** A regular file, which is not held open between its head and its rest. */
export async function textOfFile(file: string, options: ReadOptions): Promise<Text> {
  const blocks: Block[] = [];
  let size = 0;
  for await (const block of streamBlocks(file, options)) {
    blocks.push(block);
    size += block.bytes.length;
    if (size > HEAD_BYTES) break;
  }
  const head = { ...blocks[blocks.length - 1], bytes: Buffer.concat(blocks.map((b) => b.bytes)) };
  if (head.last) return wholeText(file, head.bytes);
  return {
    file,
    head,
    isLive: false,
    async *rest() {
      let left = size;
      for await (const block of streamBlocks(file, options)) {
        const bytes = block.bytes.subarray(left);
        left -= block.bytes.length - bytes.length;
        if (left === 0) yield { ...block, bytes };
      }
    },
    whole: async () => textOfBytes(file, await readUnpacked(file, limitsOf(options)), options),
  };
}

/** A pipe that has given `first`. Its head grows, with no reading ahead, until it `isEnough`. */
export async function textOfPipe(
  path: string,
  [first, chunks]: readonly [Buffer, AsyncGenerator<Buffer>],
  isEnough: (head: Buffer) => boolean,
  options: ReadOptions,
): Promise<Text> {
  const [file, limits] = [nameOf(path), limitsOf(options)];
  const text = new TextBlocks(options, limits, { file });
  let bytes = text.push(first, false);
  while (bytes.length < HEAD_BYTES && !isEnough(bytes)) {
    const { done, value } = await chunks.next();
    bytes = Buffer.concat([bytes, text.push(done ? NOTHING : value, done === true)]);
    if (done) return wholeText(file, bytes);
  }
  async function* lines(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) yield text.push(chunk, false);
    yield text.push(NOTHING, true);
  }
  return {
    file,
    head: { bytes, last: false, fraction: 0 },
    isLive: true,
    async *rest() {
      for await (const chunk of chunks)
        yield { bytes: text.push(chunk, false), last: false, fraction: 0 };
      yield { bytes: text.push(NOTHING, true), last: true, fraction: 1 };
    },
    whole: async () => wholeText(file, await gather(bytes, lines(), limits, { file })),
  };
}
