import type { Source } from "@lpfold/io";

/** No solve of an LP with fewer entries is worth breaking off, at 2 µs for each instance. */
export const TINY_ENTRIES = 2000;
/** One solve of an LP with more may take seconds. */
export const LARGE_ENTRIES = 25_000;
/** Most batches never need HiGHS. Beside an LP with more entries, loading it is not felt. */
export const HUGE_ENTRIES = 100_000;

export function entriesOf({ template }: Pick<Source, "template">): number {
  return template.base.matrix.index.length;
}
