import {
  type Basis,
  BasisStatus,
  type Changes,
  type LpData,
  type SessionOptions,
  type SolverResult,
  type SolverSession,
} from "@lpfold/core";
import {
  ALL_CHANGES,
  extendBasis,
  hasCrossedBounds,
  pivotWork,
  resultWithoutOptimum,
  solveWithoutColumns,
} from "@lpfold/core/internal";
import type { Highs, Model, OptionValue } from "highs";
import { Mirror } from "./mirror.js";
import type { Runtime } from "./runtime.js";

const STATUS = {
  notSet: 0,
  optimal: 7,
  infeasible: 8,
  unbounded: 10,
  runaway: 11,
  timeLimit: 13,
  pivotLimit: 14,
} as const;
const DECIDED: number[] = [STATUS.optimal, STATUS.infeasible, STATUS.unbounded, STATUS.timeLimit];
const SIMPLEX = { auto: 0, dual: 1, primal: 4 } as const;
const PRICING = { choose: -1, devex: 1 } as const;
/** An objective has run away at this many times the most that any point within the bounds can cost. */
const RUNAWAY = 100;
/** HiGHS can cycle for ever. No solve needs this many pivots for each variable, beyond the least. */
const PIVOTS_PER_VARIABLE = 50;
/** It can also loop without counting a pivot. So it gets about ten times the time that they take. */
const SECONDS_PER_WORK = 1e-8;
const LEAST_SECONDS = 1;
/** A second opinion has stalled after this many pivots, and one more for each variable. */
const LEAST_PIVOTS = 10_000;

/** By default HiGHS drops entries up to 1e-9 and refuses those from 1e15. */
const COMMON = { output_flag: false, small_matrix_value: 1e-12, large_matrix_value: 1e20 };
const INTERIOR = { solver: "ipm", run_crossover: "off", presolve: "off" };
const CAREFUL = {
  presolve: "off",
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
};

/** Ways to solve again from scratch. Unscaled, HiGHS settles most LPs that it gave up on. */
const SECOND_OPINIONS = [
  { simplex_strategy: SIMPLEX.dual, simplex_scale_strategy: 2 },
  { simplex_strategy: SIMPLEX.dual, simplex_scale_strategy: 0 },
  { simplex_strategy: SIMPLEX.primal, simplex_scale_strategy: 2 },
].map((options) => ({ ...options, presolve: "off", solver: "simplex" }));

/** The raw call reports trouble through the model's status, where the plain one would throw. */
function runOnce(model: Model): number {
  model.raw.run();
  return model.getModelStatus();
}

/**
 * The dual simplex's objective passes this only on an infeasible LP, where it can go on growing for
 * seconds in few pivots. HiGHS heeds it only when minimising.
 */
function runawayObjective({ sense, constant, cost, columnLower, columnUpper }: LpData): number {
  let most = Math.abs(constant);
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] !== 0) most += Math.abs(cost[j] * (cost[j] > 0 ? columnUpper[j] : columnLower[j]));
  }
  return sense === "min" && most > 0 ? 2 ** Math.ceil(Math.log2(RUNAWAY * most)) : Infinity;
}

function hasBasis(model: Model): boolean {
  // HiGHS calls a given basis valid even if it then failed to run, but will not give it back.
  return model.info.get("basis_validity") === 1 && model.getModelStatus() !== STATUS.notSet;
}

function highsOptions({
  algorithm = "dual",
  careful,
}: SessionOptions): Record<string, OptionValue> {
  const method = algorithm === "interior" ? INTERIOR : { simplex_strategy: SIMPLEX[algorithm] };
  return { ...COMMON, ...method, ...(careful && CAREFUL) };
}

export class HighsSession implements SolverSession {
  private readonly runtime: Runtime;
  private readonly options: Record<string, OptionValue>;
  private owner: Highs | undefined;
  private model: Model | undefined;
  private mirror: Mirror | undefined;
  /** What the next solve starts from: a basis, null for afresh, or undefined for the last one. */
  private start: Basis | null | undefined;
  /** False when the model has missed an LP, so that `changes` no longer describes the step. */
  private inStep = false;
  private readonly wantsRays: boolean;
  private readonly lastSet = new Map<string, number>();

  constructor(runtime: Runtime, options: SessionOptions) {
    this.runtime = runtime;
    this.options = highsOptions(options);
    this.wantsRays = options.rays ?? false;
  }

  solve(
    lp: LpData,
    changes: Changes = ALL_CHANGES,
    timeLimit: number = Infinity,
    workLimit: number = Infinity,
  ): SolverResult {
    const known = this.inStep ? changes : ALL_CHANGES;
    this.inStep = false;
    if (lp.matrix.columns === 0) return solveWithoutColumns(lp);
    const { module } = this.runtime;
    if (!module) return resultWithoutOptimum("failed", "HiGHS is being reloaded after an abort");
    try {
      // Steepest edge begins at a given basis with a solve for each row, which no limit interrupts.
      const isHurried = Boolean(this.start) && Math.min(timeLimit, workLimit) < Infinity;
      const model = this.load(module, lp, known);
      this.set(model, "simplex_dual_edge_weight_strategy", PRICING[isHurried ? "devex" : "choose"]);
      this.inStep = true;
      return this.run(model, lp, timeLimit, workLimit);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) this.runtime.replace();
      this.dispose();
      if (hasCrossedBounds(lp)) return resultWithoutOptimum("infeasible");
      return resultWithoutOptimum("failed", `HiGHS stopped: ${String(error)}`);
    }
  }

  getBasis(): Basis | undefined {
    if (!this.model || this.owner !== this.runtime.module || !this.inStep) return undefined;
    return this.readBasis(this.model);
  }

  setBasis(basis?: Basis): void {
    this.start = basis?.slice() ?? null;
  }

  dispose(): void {
    if (this.owner === this.runtime.module) this.model?.dispose();
    this.model = this.mirror = this.owner = undefined;
  }

  private readBasis(model: Model): Basis | undefined {
    if (!hasBasis(model)) return undefined;
    const { colStatus, rowStatus } = model.getBasis();
    const basis = new Uint8Array(colStatus.length + rowStatus.length);
    basis.set(colStatus);
    basis.set(rowStatus, colStatus.length);
    // The codes are those of `BasisStatus`, but for a fifth: non-basic on no stated side.
    return basis.map((status) => (status > BasisStatus.free ? BasisStatus.lower : status));
  }

  private load(module: Highs, lp: LpData, changes: Changes): Model {
    if (!this.model || this.owner !== module) {
      this.dispose();
      this.owner = module;
      this.model = module.createModel();
      this.model.options.set(this.options);
      this.lastSet.clear();
    }
    const { model, mirror } = this;
    if (!mirror?.update(lp, changes)) {
      if (mirror && this.start === undefined) {
        const last = this.readBasis(model);
        this.start = last && extendBasis(last, mirror.matrix.columns, lp);
      }
      this.mirror = new Mirror(model, lp);
    }
    if (this.start === null) model.clearSolver();
    if (this.start) {
      const statuses = Int32Array.from(this.start);
      const { columns } = lp.matrix;
      model.setBasis({ colStatus: statuses.slice(0, columns), rowStatus: statuses.slice(columns) });
    }
    this.start = undefined;
    return model;
  }

  /** Sets an option, unless it has that value already. */
  private set(model: Model, name: string, value: number): void {
    // The wrapper refuses Infinity.
    if (this.lastSet.get(name) !== value) model.options.set(name, Math.min(value, 1e300));
    this.lastSet.set(name, value);
  }

  private run(model: Model, lp: LpData, timeLimit: number, workLimit: number): SolverResult {
    const most = LEAST_PIVOTS + PIVOTS_PER_VARIABLE * (lp.matrix.rows + lp.matrix.columns);
    const pivots = Math.min(most, Math.ceil(workLimit / pivotWork(lp)));
    const patience = Math.ceil(LEAST_SECONDS + SECONDS_PER_WORK * pivots * pivotWork(lp));
    this.set(model, "time_limit", Math.min(timeLimit, patience));
    this.set(model, "simplex_iteration_limit", pivots);
    this.set(model, "objective_bound", workLimit < Infinity ? runawayObjective(lp) : Infinity);
    // The limit applies to the model's clock, which otherwise runs on over its whole life.
    model.zeroAllClocks();

    let status = runOnce(model);
    // A caller that limits the work has its own plans for a solve that goes badly.
    if (status !== STATUS.optimal && workLimit === Infinity) status = this.confirm(model, lp);
    if (status === STATUS.timeLimit && patience < timeLimit) status = STATUS.pivotLimit;
    switch (status) {
      case STATUS.optimal: {
        const { colValue: values, rowDual: duals } = model.getSolution();
        return { status: "optimal", objective: model.getObjectiveValue(), values, duals };
      }
      case STATUS.infeasible: {
        const ray = this.hasRay(model) ? model.getDualRay()?.values : undefined;
        return { ...resultWithoutOptimum("infeasible"), ray };
      }
      case STATUS.unbounded: {
        if (!this.hasRay(model)) return resultWithoutOptimum("unbounded");
        const values = model.getSolution().colValue;
        const ray = model.getPrimalRay()?.values;
        return { ...resultWithoutOptimum("unbounded"), values, ray };
      }
      case STATUS.pivotLimit:
        return workLimit < Infinity
          ? resultWithoutOptimum("limit")
          : resultWithoutOptimum("failed", "HiGHS went round in circles");
      case STATUS.runaway:
      case STATUS.timeLimit:
        return resultWithoutOptimum("limit");
      default:
        if (hasCrossedBounds(lp)) return resultWithoutOptimum("infeasible");
        return resultWithoutOptimum("failed", `HiGHS ended with model status ${status}`);
    }
  }

  /** Without a basis, asking for a ray would start a solve that no limit holds. */
  private hasRay(model: Model): boolean {
    return this.wantsRays && hasBasis(model);
  }

  /**
   * Presolve can call an unbounded LP infeasible, or leave the two undecided, and a warm start can
   * end with no status. The simplex has the last word, from scratch if need be.
   */
  private confirm(model: Model, { matrix }: LpData): number {
    const decided = (status: number): boolean => DECIDED.includes(status);
    const first = model.getModelStatus();
    if (first === STATUS.timeLimit || (decided(first) && hasBasis(model))) return first;
    const saved = Object.keys(SECOND_OPINIONS[0]).map((name) => [name, model.options.get(name)]);
    this.set(model, "simplex_iteration_limit", LEAST_PIVOTS + matrix.rows + matrix.columns);
    let status: number = first;
    // Who asks for rays checks the verdict, and has surer ways than a third opinion.
    for (const options of SECOND_OPINIONS.slice(0, this.wantsRays ? 1 : undefined)) {
      model.clearSolver();
      model.options.set(options);
      status = runOnce(model);
      if (decided(status)) break;
    }
    model.options.set(Object.fromEntries(saved));
    if (decided(status)) return status;
    model.clearSolver();
    return first;
  }
}
