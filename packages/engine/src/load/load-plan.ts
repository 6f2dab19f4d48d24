// How a template's inputs reach the slots, in the forms that the kernels load fastest.
import type { Template } from "@lpfold/core";
import { type Checker, type SlotMap, slotMapOf } from "@lpfold/core/internal";
import type { Arena } from "@lpfold/linalg/internal";
import { BOUNDS, COSTS, MATRIX } from "./changes.js";

/** A shorter stretch of inputs is loaded one by one, and only where it has changed. */
const SHORTEST_RUN = 16;
/** The numbers that `scatterChanges` takes for each input: two slots, and the kind of change. */
export const ROUTE = 3;

/** How the inputs fill the slots `from` up to `to`, all of which count as one kind of change. */
export interface Part {
  readonly change: number;
  readonly from: number;
  readonly to: number;
  /** Stretches of inputs that are copied as they are: input, slot and length. */
  readonly runs: Int32Array;
  /** The one run that copies the whole part from a staged LP. */
  readonly whole: Int32Array;
  /** The slots that are sums of inputs. */
  readonly slot: Int32Array;
  readonly offset: Float64Array;
  readonly start: Int32Array;
  readonly input: Int32Array;
  readonly weight: Float64Array;
}

export interface LoadPlan {
  readonly staged: Float64Array;
  readonly parts: readonly Part[];
  readonly usedParts: readonly Part[];
  /** For the inputs that are copied one by one, or undefined if there are none. */
  readonly routes: Int32Array | undefined;
  /** The inputs as those were last loaded, or NaN. */
  readonly held: Float64Array;
}

/** Gives an input one more slot, unless it has two or they are of another kind. */
function route(routes: Int32Array, input: number, slot: number, change: number): boolean {
  const at = ROUTE * input;
  if (routes[at + 2] === 0) routes[at] = slot;
  else if (routes[at + 2] !== change || routes[at] !== routes[at + 1]) return false;
  routes[at + 1] = slot;
  routes[at + 2] = change;
  return true;
}

function planPart(
  arena: Arena,
  { slot: slots, offset, weights: { start, index, value } }: SlotMap,
  routes: Int32Array,
  [change, from, to]: readonly number[],
): Part {
  const runs: number[] = [];
  const sums = { slot: [], offset: [], start: [0], input: [], weight: [] } as Record<
    string,
    number[]
  >;
  const copied = (t: number): number =>
    slots[t] < to && start[t + 1] === start[t] + 1 && value[start[t]] === 1 && offset[t] === 0
      ? index[start[t]]
      : NaN;
  for (let t = 0; t < slots.length && slots[t] < to; t++) {
    if (slots[t] < from) continue;
    const input = copied(t);
    let length = 1;
    while (copied(t + length) === input + length && slots[t + length] === slots[t] + length)
      length++;
    if (length >= SHORTEST_RUN) {
      runs.push(input, slots[t], length);
      t += length - 1;
    } else if (!(input >= 0 && route(routes, input, slots[t], change))) {
      for (let p = start[t]; p < start[t + 1]; p++) {
        sums.input.push(index[p]);
        sums.weight.push(value[p]);
      }
      sums.slot.push(slots[t]);
      sums.offset.push(offset[t]);
      sums.start.push(sums.input.length);
    }
  }
  return {
    change,
    from,
    to,
    runs: arena.indices(runs),
    whole: arena.indices([from, from, to - from]),
    slot: arena.indices(sums.slot),
    offset: arena.reals(sums.offset),
    start: arena.indices(sums.start),
    input: arena.indices(sums.input),
    weight: arena.reals(sums.weight),
  };
}

export function planLoading(template: Template, { arena, slots }: Checker): LoadPlan {
  const map = slotMapOf(template);
  const { length } = template.inputs;
  const routes = arena.indices(ROUTE * length);
  const parts = [
    [COSTS, 0, slots.lower],
    [BOUNDS, slots.lower, slots.constant],
    [COSTS, slots.constant, slots.entries],
    [MATRIX, slots.entries, slots.length],
  ].map((range) => planPart(arena, map, routes, range));
  return {
    staged: arena.reals(slots.length),
    parts,
    usedParts: parts.filter(({ runs, slot }) => runs.length + slot.length > 0),
    routes: routes.some((each) => each !== 0) ? routes : undefined,
    held: arena.reals(length).fill(NaN),
  };
}
