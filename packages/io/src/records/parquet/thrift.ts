import { Bytes } from "./bytes.js";

/** The codes of Thrift's compact protocol. */
export const THRIFT = { i32: 5, i64: 6, binary: 8, list: 9, struct: 12 } as const;

/**
 * Writes structs in Thrift's compact protocol, in which Parquet describes its pages and itself.
 * Fields must come in rising order of id, less than 16 apart. Numbers must not be negative.
 */
export class Thrift extends Bytes {
  private lastId = 0;
  private readonly outerIds: number[] = [];

  /** Opens a struct: a field if it has an id, and else an element of a list or one on its own. */
  begin(id?: number): this {
    if (id !== undefined) this.field(id, THRIFT.struct);
    this.outerIds.push(this.lastId);
    this.lastId = 0;
    return this;
  }

  end(): this {
    this.lastId = this.outerIds.pop() as number;
    return this.byte(0);
  }

  i32(id: number, value: number): this {
    return this.field(id, THRIFT.i32).integer(value);
  }

  i64(id: number, value: number): this {
    return this.field(id, THRIFT.i64).integer(value);
  }

  text(id: number, utf8: Uint8Array): this {
    return this.field(id, THRIFT.binary).binary(utf8);
  }

  /** The head of a list, whose elements must follow. */
  list(id: number, type: number, length: number): this {
    this.field(id, THRIFT.list);
    return length < 15 ? this.byte((length << 4) | type) : this.byte(0xf0 | type).varint(length);
  }

  /** In zigzag form. */
  integer(value: number): this {
    return this.varint(2 * value);
  }

  binary(bytes: Uint8Array): this {
    return this.varint(bytes.length).raw(bytes);
  }

  private field(id: number, type: number): this {
    this.byte(((id - this.lastId) << 4) | type);
    this.lastId = id;
    return this;
  }
}
