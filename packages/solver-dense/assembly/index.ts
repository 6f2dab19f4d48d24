// A bounded primal and dual simplex on an explicit tableau. See state.ts for the notation.
export { grow, load, readBasis, setBounds, setCosts, startFrom } from "./model";
export { solve, takeWork, writeVertex } from "./solve";
export { addressOf, reserve } from "./state";
