// Replays the recording on standard input on HiGHS's persistent models, with its own calls to add
// and remove.
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import type { Lp } from "@lpfold/core";
import importedLoader, { type Highs, type Model, type ObjectiveSense } from "highs";
import { agrees } from "../field/families.js";
import type { Recording, Step } from "./recording.js";
import type { PeerPlan, Replay } from "./replay.js";

const loadModule = importedLoader as unknown as () => Promise<Highs>;
const SIMPLEX = { dual: 1, primal: 4 };

class Peer {
  readonly model: Model;
  faults = 0;
  private readonly rows: string[];
  private readonly columns: string[];

  constructor(highs: Highs, lp: Lp, algorithm: PeerPlan["algorithm"]) {
    const { rows: numRows, columns: numCols, start: starts, index: indices } = lp.matrix;
    this.rows = [...lp.rowNames];
    this.columns = [...lp.columnNames];
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, simplex_strategy: SIMPLEX[algorithm] });
    this.model.passModel({
      numCols,
      numRows,
      sense: (lp.sense === "min" ? 1 : -1) as ObjectiveSense,
      offset: lp.constant,
      colCost: lp.cost,
      colLower: lp.columnLower,
      colUpper: lp.columnUpper,
      rowLower: lp.rowLower,
      rowUpper: lp.rowUpper,
      matrix: { format: "csc", numRows, numCols, starts, indices, values: lp.matrix.value },
    });
  }

  /** Turns names into positions, and gives the calls that are to be timed. */
  prepare(step: Step): () => unknown {
    const { model, rows, columns } = this;
    const entriesOf = (terms: object, names: string[]): [Int32Array, Float64Array] => [
      Int32Array.from(Object.keys(terms), (name) => names.indexOf(name)),
      Float64Array.from(Object.values(terms)),
    ];
    if ("addRow" in step) {
      const { name, terms, lower = -Infinity, upper = Infinity } = step.addRow;
      const [indices, values] = entriesOf(terms, columns);
      rows.push(name);
      return () => model.raw.addRow(lower, upper, { indices, values });
    }
    if ("addColumn" in step) {
      const { name, terms = {}, cost = 0, lower = 0, upper = Infinity } = step.addColumn;
      const [indices, values] = entriesOf(terms, rows);
      columns.push(name);
      return () => model.raw.addCol(cost, lower, upper, { indices, values });
    }
    if ("removeRows" in step) {
      const indices = Int32Array.from(step.removeRows, (name) => rows.indexOf(name)).sort();
      for (const position of indices.toReversed()) rows.splice(position, 1);
      return () => model.raw.deleteRows({ kind: "set", indices });
    }
    // The recorded programs change only equations, by their bare names, and all of them each time.
    const [indices, values] = entriesOf(step.solve, rows);
    return () => {
      if (indices.length > 0) model.raw.changeRowsBounds({ kind: "set", indices }, values, values);
      model.raw.run();
      model.getSolution();
      if (!agrees(model.getObjectiveValue(), step.verdict)) this.faults++;
    };
  }
}

const task = deserialize(readFileSync(0)) as Recording & PeerPlan;
const { sources, steps, algorithm, stride, stretch } = task;
const highs = await loadModule();
const peers = sources.map((lp) => new Peer(highs, lp, algorithm));
let [ms, solves] = [0, 0];
for (const step of steps) {
  const isSolve = "solve" in step;
  if (isSolve && Math.floor(solves++ / stretch) % stride !== Math.floor(stride / 2)) continue;
  const call = peers[step.problem].prepare(step);
  const started = performance.now();
  call();
  ms += (performance.now() - started) * (isSolve ? stride : 1);
}
const faults = peers.reduce((sum, peer) => sum + peer.faults, 0);
console.log(JSON.stringify({ seconds: ms / 1000, faults } satisfies Replay));
