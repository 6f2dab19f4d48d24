import type { Structure } from "@lpfold/core";
import { type Column, headingsOf } from "../columns.js";
import type { Encoder, Sink, SolveRecord } from "../record.js";
import { ChunkMaker, MOST_ROWS } from "./chunks.js";
import { type Chunk, ParquetFile, TYPE } from "./file.js";

/** A row group is held in memory. Smaller ones lengthen the footer, which lists every chunk. */
const GROUP_NUMBERS = 2 ** 23;
const GROUP_CHARACTERS = 2 ** 24;
/** Rows are turned into this many columns at a time, which then stay in the processor's cache. */
const TILE = 32;

/** Holds one `Column` of the row group. */
interface Store {
  /** Gives the characters of text that it took. */
  add(row: number, record: SolveRecord, own?: Structure): number;
  chunks(rows: number, maker: ChunkMaker): Iterable<Chunk>;
}

function cellStore<Cell>(
  read: (record: SolveRecord, own?: Structure) => Cell | null | undefined,
  encode: (cells: (Cell | undefined)[], maker: ChunkMaker) => Chunk,
): Store {
  const cells: (Cell | undefined)[] = [];
  return {
    add(_row, record, own) {
      const cell = read(record, own) ?? undefined;
      cells.push(cell);
      return typeof cell === "string" ? cell.length : 0;
    },
    chunks: (_rows, maker) => [encode(cells.splice(0), maker)],
  };
}

/** Copies `count` columns of a matrix that is stored by row, from `first` on, one after another. */
function transpose(
  byRow: Float64Array,
  width: number,
  rows: number,
  [first, count]: readonly [number, number],
  byColumn: Float64Array,
): void {
  for (let row = 0; row < rows; row++) {
    const from = row * width + first;
    for (let k = 0; k < count; k++) byColumn[k * rows + row] = byRow[from + k];
  }
}

function storeOf(column: Column, capacity: number): Store {
  if (column.type === "text") return cellStore(column.read, (cells, maker) => maker.texts(cells));
  if (column.type === "flag") return cellStore(column.read, (cells, maker) => maker.flags(cells));
  if (column.type === "number") {
    return cellStore(column.read, (cells, maker) =>
      maker.numbers(Float64Array.from(cells, Number)),
    );
  }
  const width = column.headings.length;
  const byRow = new Float64Array(capacity * width);
  return {
    add(row, record, own) {
      const numbers = column.read(record, own);
      if (numbers) byRow.set(numbers, row * width);
      else byRow.fill(NaN, row * width, (row + 1) * width);
      return 0;
    },
    *chunks(rows, maker) {
      const tile = new Float64Array(TILE * rows);
      for (let first = 0; first < width; first += TILE) {
        const count = Math.min(TILE, width - first);
        transpose(byRow, width, rows, [first, count], tile);
        for (let k = 0; k < count; k++)
          yield maker.numbers(tile.subarray(k * rows, (k + 1) * rows));
      }
    },
  };
}

/** Writes records as Parquet, a row group at a time. docs/architecture.md says why it is our own. */
export class ParquetEncoder implements Encoder {
  private readonly file: ParquetFile;
  private readonly stores: readonly Store[];
  private readonly capacity: number;
  private readonly maker = new ChunkMaker();
  private rows = 0;
  private characters = 0;

  constructor(columns: readonly Column[], sink: Sink) {
    const leaves = columns.flatMap((column) => {
      const type = TYPE[column.type === "block" ? "number" : column.type];
      return headingsOf(column).map((heading) => ({ name: Buffer.from(heading), type }));
    });
    this.file = new ParquetFile(leaves, sink);
    this.capacity = Math.min(MOST_ROWS, Math.ceil(GROUP_NUMBERS / leaves.length));
    this.stores = columns.map((column) => storeOf(column, this.capacity));
  }

  add(record: SolveRecord, own?: Structure): void {
    for (const store of this.stores) this.characters += store.add(this.rows, record, own);
    if (++this.rows === this.capacity || this.characters >= GROUP_CHARACTERS) this.writeGroup();
  }

  end(): void {
    if (this.rows > 0) this.writeGroup();
    this.file.end();
  }

  private writeGroup(): void {
    this.file.writeGroup(this.rows, this.chunks());
    this.rows = this.characters = 0;
  }

  private *chunks(): Generator<Chunk> {
    for (const store of this.stores) yield* store.chunks(this.rows, this.maker);
  }
}
