import type { Basis, LpData, Model, Solver, SolverResult, SolverSession } from "@lpfold/core";
import { type Checker, TOLERANCE } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import { breachesAreSlight } from "../attempt.js";
import { CHANGES } from "../load/changes.js";
import {
  allocatePrices,
  checkedDraft,
  emptyDraft,
  type Prices,
  secondsUntil,
} from "../prove/drafts.js";
import { solveRescaled } from "./rescale.js";

/** How well an answer passed the check. `exact` is optimal on each variable's own scale too. */
const GRADE = { failed: 0, feasible: 1, optimal: 2, exact: 3 } as const;

/** Solves the whole LP from the last basis, and checks what the solver says. */
export class FullRoute {
  /** The prices of the last answer. */
  readonly prices: Prices;
  private readonly solver: Solver;
  private readonly checker: Checker;
  private readonly session: SolverSession;
  private hasDuals = false;
  private gap = Infinity;

  constructor(solver: Solver, checker: Checker, warmStart?: Model["warmStart"]) {
    this.solver = solver;
    this.checker = checker;
    this.prices = allocatePrices(checker);
    this.session = solver.open({ algorithm: warmStart?.algorithm });
    if (warmStart?.basis) this.session.setBasis(warmStart.basis);
  }

  solve(changed: number, deadline: number): Draft {
    const timeLimit = Math.max(0, secondsUntil(deadline));
    const result = this.session.solve(this.checker.lp, CHANGES[changed], timeLimit);
    if (result.status !== "optimal" && result.status !== "failed") return emptyDraft(result.status);
    const grade = this.grade(result);
    return grade === GRADE.exact ? this.draft() : this.retry(result, grade, deadline);
  }

  /** The last duals, priced under the present costs and matrix. */
  reprice(): Prices | undefined {
    if (!this.hasDuals) return undefined;
    this.checker.price(this.prices.all);
    return this.prices;
  }

  basis(): Basis | undefined {
    return this.session.getBasis();
  }

  dispose(): void {
    this.session.dispose();
  }

  private draft(): Draft {
    return checkedDraft(this.checker, "full", this.gap, this.prices);
  }

  private grade(result: SolverResult): number {
    if (result.status !== "optimal") return GRADE.failed;
    const { checker, prices } = this;
    checker.values.set(result.values);
    const slight = breachesAreSlight(checker, checker.checkPoint());
    if (!checker.isFeasible()) return GRADE.failed;
    prices.duals.set(result.duals);
    this.hasDuals = true;
    checker.price(prices.all);
    this.gap = checker.gap(prices.all, checker.findSlack(prices.all), TOLERANCE.promised);
    if (!checker.isClosed(this.gap, TOLERANCE.promised)) return GRADE.feasible;
    return slight ? GRADE.exact : GRADE.optimal;
  }

  /** Tries tighter tolerances, a rescaled LP and a fresh start, and keeps the best answer. */
  private retry(first: SolverResult, firstGrade: number, deadline: number): Draft {
    const { lp, unit } = this.checker;
    const careful = (data: LpData, basis?: Basis): SolverResult => {
      const session = this.solver.open({ careful: true });
      session.setBasis(basis);
      const result = session.solve(data, undefined, Math.max(0, secondsUntil(deadline)));
      session.dispose();
      return result;
    };
    const basis = firstGrade > GRADE.failed ? this.basis() : undefined;
    const tries = [
      (): SolverResult => careful(lp, basis),
      (): SolverResult => solveRescaled(lp, unit, (scaled) => careful(scaled, basis)),
      (): SolverResult => solveRescaled(lp, unit, careful),
    ];

    let best = { result: first, grade: firstGrade };
    let last = first;
    for (const next of basis ? tries : tries.slice(0, 2)) {
      last = next();
      const grade = this.grade(last);
      if (grade === GRADE.exact) return this.draft();
      if (grade > best.grade) best = { result: last, grade };
    }
    // A ray outweighs a point that could not be proved optimal.
    if (last.status === "unbounded" && best.grade < GRADE.optimal) return emptyDraft(last.status);
    if (this.grade(best.result) > GRADE.failed) return this.draft();
    this.session.setBasis();
    if (last.status === "infeasible" || last.status === "limit") return emptyDraft(last.status);
    // Without costs, a solver that gave up can often still tell that there is no point at all.
    const bare = solveRescaled({ ...lp, cost: lp.cost.map(() => 0) }, unit, careful);
    if (bare.status === "infeasible") return emptyDraft(bare.status);
    const message = first.message ?? `${this.solver.name} gave a point that breaks the LP's limits`;
    return { ...emptyDraft("error"), message };
  }
}
