// The frame of a Parquet file: pages, column chunks, row groups and the footer. The numbers of the
// fields are those of the format's parquet.thrift. Every column is flat and optional.
import type { Sink } from "../record.js";
import { THRIFT, Thrift } from "./thrift.js";

/** Parquet's physical types. */
export const TYPE = { flag: 0, number: 5, text: 6 } as const;
const ENCODING = { plain: 0, runs: 3, dictionary: 8 } as const;
const PAGE = { data: 0, dictionary: 2 } as const;
const [OPTIONAL, UNCOMPRESSED, UTF8] = [1, 0, 0];
const MAGIC = Buffer.from("PAR1");
const PIECE_BYTES = 2 ** 20;

export interface Leaf {
  readonly name: Uint8Array;
  readonly type: number;
}

/** One column of a row group. */
export interface Chunk {
  /** Which rows have a value, as runs. */
  readonly levels: Uint8Array;
  /** Those values, or their places in the dictionary. */
  readonly data: Uint8Array;
  readonly dictionary?: { readonly bytes: Uint8Array; readonly count: number };
}

export class ParquetFile {
  private readonly leaves: readonly Leaf[];
  private readonly sink: Sink;
  private readonly out = new Thrift();
  /** The footer's entries for the row groups so far. */
  private readonly groups = new Thrift();
  private groupCount = 0;
  private rowCount = 0;
  private handedOn = 0;

  constructor(leaves: readonly Leaf[], sink: Sink) {
    this.leaves = leaves;
    this.sink = sink;
    this.out.raw(MAGIC);
  }

  /** `chunks` gives one for each leaf, and each need hold only until the next is asked for. */
  writeGroup(rows: number, chunks: Iterable<Chunk>): void {
    const { groups, leaves, offset } = this;
    groups.begin().list(1, THRIFT.struct, leaves.length);
    let leaf = 0;
    for (const chunk of chunks) this.writeChunk(leaves[leaf++], rows, chunk);
    groups
      .i64(2, this.offset - offset)
      .i64(3, rows)
      .end();
    this.groupCount++;
    this.rowCount += rows;
  }

  end(): void {
    const { out, leaves, offset } = this;
    out
      .begin()
      .i32(1, 1)
      .list(2, THRIFT.struct, leaves.length + 1);
    out.begin().text(4, Buffer.from("answers")).i32(5, leaves.length).end();
    for (const { name, type } of leaves) {
      out.begin().i32(1, type).i32(3, OPTIONAL).text(4, name);
      // Text is marked in the old way and in the new.
      if (type === TYPE.text) out.i32(6, UTF8).begin(10).begin(1).end().end();
      out.end();
    }
    out.i64(3, this.rowCount).list(4, THRIFT.struct, this.groupCount).raw(this.groups.view());
    out.text(6, Buffer.from("lpfold")).end();
    out.uint32(this.offset - offset).raw(MAGIC);
    this.handOn();
  }

  private get offset(): number {
    return this.handedOn + this.out.length;
  }

  private writeChunk({ name, type }: Leaf, rows: number, chunk: Chunk): void {
    const { out, groups, offset: start } = this;
    const { levels, data, dictionary } = chunk;
    if (dictionary) {
      const { bytes, count } = dictionary;
      this.beginPage(PAGE.dictionary, bytes.length);
      out.begin(7).i32(1, count).i32(2, ENCODING.plain).end().end().raw(bytes);
    }
    const dataStart = this.offset;
    this.beginPage(PAGE.data, 4 + levels.length + data.length);
    out
      .begin(5)
      .i32(1, rows)
      .i32(2, dictionary ? ENCODING.dictionary : ENCODING.plain);
    out.i32(3, ENCODING.runs).i32(4, ENCODING.runs).end().end();
    out.uint32(levels.length).raw(levels).raw(data);

    const size = this.offset - start;
    groups
      .begin()
      .i64(2, 0)
      .begin(3)
      .i32(1, type)
      .list(2, THRIFT.i32, dictionary ? 3 : 2);
    groups.integer(ENCODING.plain).integer(ENCODING.runs);
    if (dictionary) groups.integer(ENCODING.dictionary);
    groups.list(3, THRIFT.binary, 1).binary(name).i32(4, UNCOMPRESSED);
    groups.i64(5, rows).i64(6, size).i64(7, size).i64(9, dataStart);
    if (dictionary) groups.i64(11, start);
    groups.end().end();
    if (out.length >= PIECE_BYTES) this.handOn();
  }

  private beginPage(type: number, size: number): void {
    this.out.begin().i32(1, type).i32(2, size).i32(3, size);
  }

  private handOn(): void {
    const bytes = this.out.view();
    this.handedOn += bytes.length;
    this.out.clear();
    this.sink(bytes);
  }
}
