// All of these apply to the scaled LP, whose entries are near 1.

/** A basic variable may be this far outside its bounds, when bounds are of size 1 or more. */
export const PRIMAL: f64 = 1e-9;
/** A reduced cost may be this share of a typical cost on the wrong side. */
export const DUAL: f64 = 1e-9;
/** A breach up to this share of the variable's own value is its rounding. */
export const ROUNDING: f64 = 1e-14;
/** A result of a solve below this share of the input's size is what cancellation left behind. */
export const TINY: f64 = 1e-14;
/** A sum below this share of its terms is zero. */
export const CANCELLATION: f64 = 1e-14;
/** No pivot of the simplex is smaller. */
export const PIVOT: f64 = 1e-9;
/** A pivot below this is believed only from fresh factors. */
export const WEAK_PIVOT: f64 = 1e-7;
/** The pivot from the row and that from the column may differ by this share. */
export const PIVOT_MISMATCH: f64 = 1e-7;
/** A pivot of the factorisation is at least this share of its column's largest entry. */
export const THRESHOLD: f64 = 0.1;
/** The share in a large nucleus. On a large network, pivots off the diagonal triple the work. */
export const STRICT_THRESHOLD: f64 = 0.5;
/** A column with no entry above this is a combination of the others. */
export const SINGULAR: f64 = 1e-11;
/** Against stalling, costs or bounds move by about this multiple of their tolerance. */
export const PERTURBATION: f64 = 500;
/** Each time that a result is sharpened, the tolerances shrink by this factor. */
export const SHARPENING: f64 = 1e-3;
/** In a choice of pivot, a move that optimal bases never favour counts this much, and 1 more if all do. */
export const NO_HABIT: f64 = 0.1;
