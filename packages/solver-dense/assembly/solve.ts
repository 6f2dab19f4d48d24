import { chooseRow, dualPhase } from "./dual";
import { build } from "./model";
import { computePrices, settle } from "./position";
import { chooseColumn, primalPhase, resetWeights } from "./primal";
import { lullRows, valueSleepers, wakeAll, wakeBreached } from "./sleep";
import { Column, FAILED, Io, OPTIMAL, OUT_OF_WORK, Row, State, UNBOUNDED, Var } from "./state";
import { DRIFT, FRESH_DRIFT, NOISE } from "./tolerances";
import { drift, priceOf, valueOf } from "./verify";

/** Each phase may undo a little of the other's work; more rounds than this mean trouble. */
const MOST_ROUNDS = 12;
/** The tableau is verified once its doubt reaches this, plus as much for each row. */
const DOUBT_ALLOWED = 20;
const DOUBT_PER_ROW = 2;
/** A solve builds the tableau afresh at most this often. */
const MOST_BUILDS = 3;

/** Alternates the phases until the basis is both primal and dual feasible. */
function alternate(): i32 {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (chooseRow() >= 0) {
      const outcome = dualPhase();
      if (outcome !== OPTIMAL) return outcome;
    }
    resetWeights();
    if (chooseColumn() < 0) return OPTIMAL;
    const outcome = primalPhase();
    if (outcome !== OPTIMAL) return outcome;
    settle(false);
  }
  return FAILED;
}

function optimize(): i32 {
  lullRows();
  const cells = <f64>(Row.count - State.sleepers) * <f64>Column.count;
  State.work += <f64>(10 * (Row.count + Column.count)) + 0.2 * cells;
  if (State.pricesStale) computePrices();
  settle(true);
  wakeBreached();
  let outcome = alternate();
  for (; State.sleepers > 0; outcome = alternate()) {
    if (outcome === OPTIMAL) lullRows();
    if (outcome === OPTIMAL && wakeBreached()) continue;
    if (outcome !== OPTIMAL) valueSleepers();
    if (outcome !== UNBOUNDED) break;
    wakeAll();
  }
  return outcome;
}

/** Writes the present point and its duals. */
export function writeVertex(): void {
  for (let j = 0; j < Column.count; j++) Io.result[j] = valueOf(j) * Io.unit[j];
  for (let v = Column.room; v < Column.room + Row.count; v++) {
    const price = priceOf(v);
    const noise = abs(price) <= NOISE * State.dualTolerance;
    Io.result[v] = noise ? 0 : State.sign * price * Var.inverseUnit[v];
  }
}

/** Solves from the present basis. After OUT_OF_WORK, another call carries on. */
export function solve(pivots: i32, work: f64): i32 {
  State.pivotsLeft = pivots;
  State.lastWork = State.work + work;
  for (let builds = 0; builds <= MOST_BUILDS; builds++) {
    const outcome = optimize();
    const trusted =
      outcome === OPTIMAL && State.doubt < <f64>(DOUBT_ALLOWED + DOUBT_PER_ROW * Row.count);
    let sound = trusted;
    if (!trusted && outcome !== FAILED) {
      sound = drift() <= (builds > 0 || State.pivotsSinceBuild === 0 ? FRESH_DRIFT : DRIFT);
      // A solve that is cut short has verified no optimum.
      if (outcome === OPTIMAL) State.doubt = 0;
    }
    if (sound && outcome === OPTIMAL) writeVertex();
    if (sound) return outcome;
    build();
    if (outcome === OUT_OF_WORK) return outcome;
  }
  return FAILED;
}

/** The work done since this was last asked. */
export function takeWork(): f64 {
  const work = State.work;
  State.work = 0;
  return work;
}
