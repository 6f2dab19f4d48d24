import type { Changes } from "@lpfold/core";
import type { Slots } from "@lpfold/core/internal";

// Changes as bits, so that those of instances that a route did not see can be added up.
export const COSTS = 1;
export const BOUNDS = 2;
export const MATRIX = 4;
export const EVERYTHING = 7;

/** What it counts as when a slot changes. */
export function changeAt({ lower, constant, entries }: Slots, slot: number): number {
  if (slot >= entries) return MATRIX;
  return slot >= lower && slot < constant ? BOUNDS : COSTS;
}

/** The `Changes` for each set of bits. */
export const CHANGES: readonly Changes[] = Array.from({ length: EVERYTHING + 1 }, (_, bits) => ({
  costs: (bits & COSTS) !== 0,
  bounds: (bits & BOUNDS) !== 0,
  matrix: (bits & MATRIX) !== 0,
}));
