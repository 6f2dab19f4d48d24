// All of these apply to the scaled LP, whose largest entry in each row and column is near 1.

/** A basic variable may be this far outside its bounds. */
export const PRIMAL: f64 = 1e-9;
/** A reduced cost may be this far on the wrong side, when the largest cost is 1 or more. */
export const DUAL: f64 = 1e-9;
/** Both tolerances grow by this share of the numbers involved, which covers their rounding. */
export const ROUNDING: f64 = 1e-14;
/** Bounds that cross by this share of their size are equal but for their rounding. */
export const CROSSING: f64 = 1.5e-14;
/** A breach that no pivot can mend is rounding, not infeasibility, up to this multiple of PRIMAL. */
export const EXCUSED: f64 = 100;
/** A tableau entry below this is what cancellation left behind. */
export const ZERO: f64 = 1e-13;
/** No pivot is smaller. */
export const PIVOT: f64 = 1e-9;
/** A pivot this small beside the alternatives loses accuracy, so a shorter step is preferred. */
export const WEAK_PIVOT: f64 = 1e-5;
/** A residual above this share of its terms means that the tableau has drifted. */
export const DRIFT: f64 = 1e-10;
/** A fresh tableau, which cannot be bettered, passes with residuals up to this. */
export const FRESH_DRIFT: f64 = 1e-7;
/** Against cycling, costs or bounds move by up to this multiple of their tolerance. */
export const PERTURBATION: f64 = 500;
/** A dual below this share of its tolerance is reported as zero. */
export const NOISE: f64 = 1e-3;
