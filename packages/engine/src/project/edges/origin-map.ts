import { slotMapOf } from "@lpfold/core/internal";
import { type SparseMatrix, transpose } from "@lpfold/linalg";
import type { Loader } from "../../load/loader.js";

/** Making the map costs a sweep for each input, so it waits for this many solves for each. */
const SOLVES_PER_INPUT = 2;
/** A step of a sweep costs about as much as this many entries of the map. */
const ENTRIES_PER_STEP = 0.25;

/**
 * The origin is affine in the template's inputs. Where those are few, this gives its values on the
 * kept rows as `anchor + G·(inputs − anchorInputs)`, which saves one sweep in every solve.
 */
export class OriginMap {
  private readonly loader: Loader;
  private byInput: SparseMatrix | undefined;
  private anchor: Float64Array = new Float64Array(0);
  private anchorInputs = new Float64Array(0);
  /** G, row by row, while it holds. */
  private slopes: Float64Array | undefined;
  private solves = 0;

  constructor(loader: Loader) {
    this.loader = loader;
  }

  /** The subspace or the matrix has changed. */
  forget(): void {
    this.slopes = undefined;
    this.solves = 0;
  }

  /** Writes the origin to `z` at the listed variables, and returns whether it could. */
  apply(variables: Int32Array, z: Float64Array): boolean {
    const { slopes, anchor, anchorInputs } = this;
    const { inputs, onBase } = this.loader;
    if (!slopes || !onBase) return false;
    for (let i = 0, p = 0; i < anchor.length; i++) {
      let sum = anchor[i];
      for (let t = 0; t < inputs.length; t++) sum += slopes[p++] * (inputs[t] - anchorInputs[t]);
      if (!Number.isFinite(sum)) return false;
      z[variables[i]] = sum;
    }
    return true;
  }

  /** Counts a solve that swept for its origin, and says whether making the map would now pay. */
  isDue(rows: number, steps: number): boolean {
    const { inputs, onBase } = this.loader;
    if (!onBase || rows * inputs.length > ENTRIES_PER_STEP * steps) return false;
    return ++this.solves > SOLVES_PER_INPUT * inputs.length;
  }

  /**
   * Makes the map at the present instance, whose origin is `anchor`. `respond` gives the origin's
   * change for a change in some of the LP's slots.
   */
  make(
    anchor: Float64Array,
    respond: (slots: Int32Array, changes: Float64Array) => Float64Array,
  ): void {
    const { inputs, template } = this.loader;
    const map = slotMapOf(template);
    this.byInput ??= transpose(map.weights);
    const { start, index, value } = this.byInput;
    const slopes = new Float64Array(anchor.length * inputs.length);
    for (let t = 0; t < inputs.length; t++) {
      const slots = index.subarray(start[t], start[t + 1]).map((place) => map.slot[place]);
      respond(slots, value.subarray(start[t], start[t + 1])).forEach((slope, i) => {
        slopes[i * inputs.length + t] = slope;
      });
    }
    this.anchor = anchor;
    this.anchorInputs = inputs.slice();
    this.slopes = slopes;
    this.solves = 0;
  }
}
