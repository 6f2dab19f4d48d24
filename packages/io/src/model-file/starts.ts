// The arrays of a model's `starts`, which version 2 added.
import { BasisStatus, type Starts } from "@lpfold/core";
import type { Manifest } from "./manifest.js";
import { encodeNpy, type NpyArray, type NpyType } from "./npy.js";

type Summary = NonNullable<Manifest["starts"]>;

/** Adds the arrays to the archive's entries, and gives their part of the manifest. */
export function storeStarts(
  { rule, algorithm, work, varying, usual, shift, pool }: Starts,
  variables: number,
  entries: Record<string, Uint8Array>,
): Summary {
  const numbers = varying.length;
  entries["varying.npy"] = encodeNpy("<i4", [numbers], varying);
  entries["usual.npy"] = encodeNpy("<f8", [numbers], usual);
  if (shift) entries["shift.npy"] = encodeNpy("<i4", [variables], shift);
  if (pool) {
    const size = pool.offsets.length;
    entries["pool_bases.npy"] = encodeNpy("|u1", [size, variables], pool.bases);
    entries["pool_origin.npy"] = encodeNpy("<f8", [numbers], pool.origin);
    entries["pool_table.npy"] = encodeNpy("<f4", [size, numbers], pool.table);
    entries["pool_offsets.npy"] = encodeNpy("<f8", [size], pool.offsets);
  }
  return {
    rule,
    algorithm,
    work,
    varying: numbers,
    shift: Boolean(shift),
    pool: pool?.offsets.length,
  };
}

function allWithin(values: Uint8Array | Int32Array, end: number): boolean {
  for (let p = 0; p < values.length; p++) if (values[p] < 0 || values[p] >= end) return false;
  return true;
}

/** `array` gives an array of finite numbers by its name, type and shape, or throws. */
export function readStarts(
  { varying: numbers, shift: hasShift, pool: size, ...way }: Summary,
  columns: number,
  variables: number,
  array: <Type extends NpyType>(name: string, type: Type, sizes: number[]) => NpyArray<Type>,
  refuse: (fault: string) => Error,
): Starts {
  const varying = array("varying", "<i4", [numbers]);
  const isNumber = (code: number): boolean =>
    code >= 0 && code < 3 * (code % 3 ? variables : columns);
  if (!varying.every(isNumber) || new Set(varying).size < numbers) {
    throw refuse("varying must name costs and limits of the LP, each once");
  }
  const shift = hasShift && array("shift", "<i4", [variables]);
  if (shift && !allWithin(shift, variables)) throw refuse("shift must hold numbers of variables");
  const pool = size !== undefined && {
    bases: array("pool_bases", "|u1", [size, variables]),
    origin: array("pool_origin", "<f8", [numbers]),
    table: array("pool_table", "<f4", [size, numbers]),
    offsets: array("pool_offsets", "<f8", [size]),
  };
  if (pool && !allWithin(pool.bases, BasisStatus.free + 1)) {
    throw refuse("pool_bases has an unknown status");
  }
  const usual = array("usual", "<f8", [numbers]);
  return { ...way, varying, usual, ...(shift && { shift }), ...(pool && { pool }) };
}
