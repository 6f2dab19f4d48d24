// The dual ratio test: bound flipping, with Harris's tolerance.
import { Column, State, Work } from "./state";
import { PIVOT, WEAK_PIVOT } from "./tolerances";

/** With this few candidates left, walking them in order is faster than halving them again. */
const FEW = 3;
/** Halving pays only from this many candidates. */
const MANY = 24;
/** Few candidates flip as a rule, so the first split leaves about this many before it. */
const SAMPLED_EVERY = 12;

/** What `chooseEntering` found besides the column. */
export class Ratio {
  /** The first so many of `Work.candidate` flip. */
  static flips: i32 = 0;
  /** The breach that is left after those flips. */
  static unmended: f64 = 0;
}

/** Lists the columns of the gathered row that can push its variable in `direction`. */
function listCandidates(direction: f64): i32 {
  const index = Work.rowIndex;
  const values = Work.rowValue;
  const moves = Column.move;
  const shifted = Column.shifted;
  const candidate = Work.candidate;
  const ratio = Work.ratio;
  const sizes = Work.size;
  let count = 0;
  for (let t = 0, end = Work.rowCount; t < end; t++) {
    const j = index[t];
    const entry = direction * values[t];
    candidate[count] = j;
    sizes[count] = abs(entry);
    ratio[count] = shifted[j] / entry;
    // A free column's NaN fails the first comparison, so it is a candidate either way.
    count += <i32>!(entry * moves[j] <= 0) & <i32>(abs(entry) > PIVOT);
  }
  return count;
}

function swapCandidates(a: i32, b: i32): void {
  const j = Work.candidate[a];
  const ratio = Work.ratio[a];
  const size = Work.size[a];
  Work.candidate[a] = Work.candidate[b];
  Work.ratio[a] = Work.ratio[b];
  Work.size[a] = Work.size[b];
  Work.candidate[b] = j;
  Work.ratio[b] = ratio;
  Work.size[b] = size;
}

function leastOfSample(count: i32): i32 {
  const ratio = Work.ratio;
  let least = 0;
  for (let t = SAMPLED_EVERY; t < count; t += SAMPLED_EVERY) {
    least = select(t, least, ratio[t] < ratio[least]);
  }
  return least;
}

/** Flips the candidates that are well before the one to enter, in linear time, as quickselect would. */
function skipAhead(count: i32, tolerance: f64): void {
  const ratio = Work.ratio;
  for (let end = count; end - Ratio.flips > FEW; ) {
    const first = Ratio.flips;
    const least = end === count && first === 0 ? leastOfSample(count) : (first + end) >> 1;
    const split = ratio[least];
    let middle = first;
    let mended = 0.0;
    for (let t = first; t < end; t++) {
      if (!(ratio[t] < split)) continue;
      mended += Work.size[t] * Column.range[Work.candidate[t]];
      swapCandidates(t, middle++);
    }
    if (middle === first) {
      // The split was the least ratio. It flips alone if it can, or else the walk is short.
      mended = Work.size[least] * Column.range[Work.candidate[least]];
      if (!(Ratio.unmended - mended > tolerance)) return;
      swapCandidates(least, middle++);
    }
    if (Ratio.unmended - mended > tolerance) {
      Ratio.unmended -= mended;
      Ratio.flips = middle;
    } else {
      end = middle;
    }
  }
}

/**
 * Walks the candidates in groups of nearly equal ratio. A group flips to its other bounds if that
 * leaves some of the breach; otherwise its largest entry enters. If that is weak, an earlier group's
 * enters instead. Returns the candidate, or -1 if all would flip.
 */
function walk(count: i32, tolerance: f64): i32 {
  const ratio = Work.ratio;
  const sizes = Work.size;
  const slack = State.dualTolerance;
  let strong = -1;
  let strongSize = 0.0;
  for (let first = Ratio.flips; first < count; ) {
    let limit = Infinity;
    for (let t = first; t < count; t++) {
      if (ratio[t] < limit) limit = min(limit, ratio[t] + slack / sizes[t]);
    }
    let end = first;
    let best = first;
    for (let t = first; t < count; t++) {
      if (ratio[t] > limit) continue;
      swapCandidates(t, end);
      Ratio.unmended -= sizes[end] * Column.range[Work.candidate[end]];
      if (sizes[end] > sizes[best]) best = end;
      end++;
    }
    if (sizes[best] >= WEAK_PIVOT * strongSize) {
      strong = best;
      strongSize = max(strongSize, sizes[best]);
      Ratio.flips = first;
    }
    if (!(Ratio.unmended > tolerance)) return strong;
    first = end;
  }
  return -1;
}

function isWeakAfterFlips(chosen: i32): bool {
  for (let t = 0; t < Ratio.flips; t++) {
    if (Work.size[chosen] < WEAK_PIVOT * Work.size[t]) return true;
  }
  return false;
}

/** The column that enters to mend the gathered row's breach, or -1 if no move can mend it. */
export function chooseEntering(direction: f64, breach: f64, tolerance: f64): i32 {
  const count = listCandidates(direction);
  Ratio.flips = 0;
  Ratio.unmended = breach;
  if (count > MANY) skipAhead(count, tolerance);
  let chosen = walk(count, tolerance);
  if (chosen >= 0 && isWeakAfterFlips(chosen)) {
    Ratio.flips = 0;
    Ratio.unmended = breach;
    chosen = walk(count, tolerance);
  }
  return chosen < 0 ? -1 : Work.candidate[chosen];
}
