// What the dense and the sparse simplex both say to their callers.

/** The codes of `BasisStatus`. A `FREE` variable rests at zero, between any bounds that it has. */
export const AT_LOWER: u8 = 0;
export const BASIC: u8 = 1;
export const AT_UPPER: u8 = 2;
export const FREE: u8 = 3;

/** How a phase or a solve ends. */
export const OPTIMAL = 0;
export const INFEASIBLE = 1;
export const UNBOUNDED = 2;
export const OUT_OF_WORK = 3;
export const FAILED = 4;
