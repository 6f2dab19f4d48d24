import { type FileHandle, open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@lpfold/core";
import { HOME, inside } from "../folder/paths.js";
import { parseJson, Refusal } from "../refusal.js";
import { type BlockSize, partsOf, replay, viewBlock } from "./block.js";
import {
  FILES,
  type Index,
  type Kind,
  type Names,
  type SeriesTable,
  type StoredInstance,
  seriesTableOf,
  storedIndex,
  storedInstance,
  storedNames,
} from "./layout.js";

/** The real path of one of a run's files. */
export async function answerFile(
  root: string,
  id: string,
  file: keyof typeof FILES,
): Promise<string> {
  const path = /^[\w-]+$/.test(id) && inside(root, join(HOME, "answers", id, FILES[file]));
  const found = path && (await path.catch(() => undefined));
  if (found) return found;
  throw new Refusal(404, `run "${id}" has no answers: ${HOME}/answers/${id} lacks ${FILES[file]}`);
}

const cutShort = (file: string): InputError =>
  new InputError("this file is cut short; solve the table again", { file });

async function readInstances(path: string, count: number): Promise<StoredInstance[]> {
  const instances: StoredInstance[] = [];
  const file = await open(path);
  try {
    for await (const line of file.readLines()) {
      if (instances.length === count) break;
      instances.push(parseJson(line, storedInstance, path));
    }
  } finally {
    await file.close();
  }
  if (instances.length < count) throw cutShort(path);
  return instances;
}

/** A run's answers. All but their numbers are in memory. */
export class StoredAnswers {
  readonly names: Names;
  readonly index: Index;
  readonly instances: readonly StoredInstance[];
  readonly table: SeriesTable;
  private readonly path: string;

  private constructor(names: Names, index: Index, instances: StoredInstance[], path: string) {
    this.names = names;
    this.index = index;
    this.instances = instances;
    this.table = seriesTableOf(names);
    this.path = path;
  }

  static async open(root: string, id: string): Promise<StoredAnswers> {
    const pathOf = (file: keyof typeof FILES): Promise<string> => answerFile(root, id, file);
    const [indexPath, namesPath] = [await pathOf("index"), await pathOf("names")];
    const index = parseJson(await readFile(indexPath, "utf8"), storedIndex, indexPath);
    const names = parseJson(await readFile(namesPath, "utf8"), storedNames, namesPath);
    const count = index.blocks.reduce((sum, { instances }) => sum + instances, 0);
    const instances = await readInstances(await pathOf("instances"), count);
    return new StoredAnswers(names, index, instances, await pathOf("numbers"));
  }

  /** One number along the instances, and NaN where an answer lacks it. Reads only its changes. */
  async series(kind: Kind, position: number): Promise<Float64Array> {
    const { width, [kind]: part } = this.table;
    const numbers = new Float64Array(this.instances.length);
    let [done, last] = [0, 0];
    for await (const { size, read } of this.blocks()) {
      const { start, step } = partsOf(size, width);
      const [from, to] = new Uint32Array(await read(start + 4 * (part.first + position), 8));
      if (from > to || to - from > size.instances) throw cutShort(this.path);
      const values = new Float64Array(await read(8 * from, 8 * (to - from)));
      const steps = new Uint8Array(await read(step + from, to - from));
      for (let at = 0, p = 0; at < size.instances; at++, done++) {
        if (steps[p] === at) last = values[p++];
        numbers[done] = this.instances[done].lacks?.includes(kind) ? NaN : last;
      }
    }
    return numbers;
  }

  /** Each instance with its numbers of all series, in one array that the next overwrites. */
  async *rows(): AsyncGenerator<[StoredInstance, Float64Array]> {
    const { width } = this.table;
    const numbers = new Float64Array(width);
    let done = 0;
    for await (const { size, read } of this.blocks()) {
      const block = viewBlock(await read(0, partsOf(size, width).end), size, width);
      for (const _ of replay(block, size, numbers)) yield [this.instances[done++], numbers];
    }
  }

  private async *blocks(): AsyncGenerator<{
    size: BlockSize;
    read: (from: number, length: number) => Promise<ArrayBuffer>;
  }> {
    const file = await open(this.path);
    try {
      let offset = 0;
      for (const size of this.index.blocks) {
        yield { size, read: (from, length) => this.read(file, offset + from, length) };
        offset += partsOf(size, this.table.width).end;
      }
    } finally {
      await file.close();
    }
  }

  private async read(file: FileHandle, from: number, length: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(length);
    if (length > 0 && (await file.read(bytes, 0, length, from)).bytesRead < length) {
      throw cutShort(this.path);
    }
    return bytes.buffer;
  }
}
