import type { Basis, LpData, SessionOptions, Solver, SolverResult } from "@lpfold/core";
import {
  type BasisReader,
  type Checker,
  extendBasis,
  findDoubt,
  pivotWork,
  statusesAt,
} from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import {
  crossingDraft,
  emptyDraft,
  pointDraft,
  preciseDraft,
  rayDraft,
  secondsUntil,
} from "../prove/drafts.js";
import { elasticLp, recessionLp } from "./elastic.js";
import type { Polisher } from "./polisher.js";
import { solveRescaled } from "./rescale.js";

/** A start from a basis is given up after about this many pivots, and as many more for each row. */
const LEAST_PIVOTS = 300;
const PIVOTS_PER_ROW = 0.25;

const NO_BASIS = new Uint8Array(0);

/** The work after which a solve from a basis has gone so badly that a cold one is quicker. */
export function patienceFor(lp: LpData): number {
  return (LEAST_PIVOTS + PIVOTS_PER_ROW * lp.matrix.rows) * pivotWork(lp);
}

/** Turns the full solver's word on one instance into a proof, by asking it again in other ways. */
export class Inquiry {
  /** The basis of the last further solve that had one. */
  basis: Basis | undefined;
  private readonly solver: Solver;
  private readonly checker: Checker;
  private readonly polisher: Polisher;
  private readonly deadline: number;
  /** The feasible point with the least gap so far. */
  private best: { values: Float64Array; duals: Float64Array; gap: number } | undefined;
  /** The solver's last word, if that was `infeasible` or `unbounded`. */
  private claim: "infeasible" | "unbounded" | undefined;

  constructor(solver: Solver, checker: Checker, polisher: Polisher, deadline: number) {
    this.polisher = polisher;
    this.solver = solver;
    this.checker = checker;
    this.deadline = deadline;
  }

  /** The answer, if the check backs the result. */
  hear({ status, values, duals, ray }: SolverResult, reader?: BasisReader): Draft | undefined {
    const { checker } = this;
    if (status === "infeasible" || status === "unbounded") {
      this.claim = status;
      const hasPoint =
        status === "infeasible" ||
        (this.takePoint(values) && !findDoubt(checker, undefined, reader));
      return hasPoint ? rayDraft(checker, "full", status, ray) : undefined;
    }
    if (status !== "optimal" || !this.takePoint(values)) return undefined;
    this.claim = undefined;
    this.takeDuals(duals);
    if (checker.isOptimal() && !findDoubt(checker, checker.prices, reader)) {
      return pointDraft(checker, "full", true, checker.prices);
    }
    const { gap } = checker;
    if (gap <= (this.best?.gap ?? gap)) {
      this.best = { values: values.slice(), duals: duals.slice(), gap };
    }
    return undefined;
  }

  /** After `hear` gave nothing for the `first` result, which ended at `basis`. `sound` is an earlier optimum's. */
  pursue(first: SolverResult, basis: Basis | undefined, sound: Basis | undefined): Draft {
    const { checker } = this;
    const { lp, rigour } = checker;
    const isNear = first.status !== "limit" && first.status !== "failed";
    const start = isNear ? (basis ?? this.guessBasis(first)) : undefined;
    const isPreciseDue = rigour.isSmall || (this.best && checker.needsPrecision(checker.prices));
    const slackBasis = extendBasis(NO_BASIS, 0, lp);
    const steps = [
      (): Draft | undefined => crossingDraft(checker, "full"),
      () => (rigour.isSmall ? undefined : this.polish((this.best && start) ?? sound ?? basis)),
      () => (isPreciseDue ? this.refine(this.basis ?? start ?? sound ?? slackBasis) : undefined),
      () => (isNear && basis ? this.again(basis) : undefined),
      () => (this.best && !isPreciseDue ? this.refine(this.basis ?? start) : undefined),
      () => (sound && !this.best && first.status !== "limit" ? this.again(sound) : undefined),
      () => (this.claim && !first.ray ? undefined : this.again(undefined)),
      () => (this.best && !this.claim ? undefined : this.findRay()),
      () => this.refine(this.basis ?? (isPreciseDue ? undefined : (sound ?? slackBasis))),
    ];
    for (const step of steps) {
      if (secondsUntil(this.deadline) <= 0) break;
      const draft = step();
      if (draft) return draft;
    }
    return this.giveUp(first);
  }

  /** Whether the point is feasible. */
  private takePoint(values: Float64Array): boolean {
    const { checker } = this;
    if (values.length !== checker.columns) return false;
    checker.values.set(values);
    checker.forgetMoves();
    checker.checkPoint();
    if (!checker.isFirm) checker.tidyPoint();
    if (checker.isFeasible()) return true;
    // Moving a column onto its bound can push a row of large entries over.
    checker.values.set(values);
    checker.checkPoint(0);
    return checker.isFeasible();
  }

  private takeDuals(duals: Float64Array): void {
    const { checker } = this;
    const { prices } = checker;
    prices.duals.set(duals);
    checker.price(prices.all);
    checker.retry(prices, checker.findSlack(prices));
  }

  private guessBasis({ status }: SolverResult): Basis | undefined {
    return status === "optimal" ? statusesAt(this.checker, this.checker.prices) : undefined;
  }

  private polish(start: Basis | undefined): Draft | undefined {
    if (!start) return undefined;
    for (const [result, basis, reader] of this.polisher.results(
      this.checker.lp,
      start,
      this.deadline,
    )) {
      this.basis = basis;
      const draft = this.hear(result, reader);
      if (draft) return draft;
    }
    return undefined;
  }

  private refine(start: Basis | undefined): Draft | undefined {
    const result = start && preciseDraft(this.checker, "full", start, this.deadline);
    this.basis = result?.basis ?? this.basis;
    return result?.draft;
  }

  /** Rescaled, and with tighter tolerances if it has a basis to start from. */
  private again(start: Basis | undefined): Draft | undefined {
    const { lp, unit } = this.checker;
    const options = { careful: start !== undefined, rays: true };
    const result = solveRescaled(lp, unit, (scaled) => this.solve(scaled, options, start));
    const draft = this.hear(result);
    this.basis ??= this.guessBasis(result);
    return draft;
  }

  /** The least total breach gives either a ray or a point. With a point, a direction is sought. */
  private findRay(): Draft | undefined {
    const { checker } = this;
    const { lp, unit, columns } = checker;
    const elastic = this.solve(elasticLp(lp, unit.subarray(columns)), {});
    if (elastic.status !== "optimal") return undefined;
    const infeasible = rayDraft(checker, "full", "infeasible", elastic.duals);
    if (infeasible) return infeasible;
    const isFeasible = this.takePoint(elastic.values.subarray(0, columns));
    this.basis ??= statusesAt(checker);
    if (!isFeasible || (checker.rigour.isSmall && findDoubt(checker, undefined))) return undefined;
    const recession = this.solve(recessionLp(lp, unit), {});
    return rayDraft(checker, "full", "unbounded", recession.values);
  }

  private solve(lp: LpData, options: SessionOptions, start?: Basis): SolverResult {
    const session = this.solver.open(options);
    session.setBasis(start);
    const timeLeft = Math.max(0, secondsUntil(this.deadline));
    const result = session.solve(lp, undefined, timeLeft, start && patienceFor(lp));
    if (options.rays && result.status !== "limit") this.basis = session.getBasis() ?? this.basis;
    session.dispose();
    return result;
  }

  private giveUp(first: SolverResult): Draft {
    const { best, claim, checker } = this;
    // A claim of a ray outweighs a point that proves no bound.
    if (best && (claim !== "unbounded" || best.gap < Infinity) && this.takePoint(best.values)) {
      this.takeDuals(best.duals);
      return pointDraft(checker, "full", false, checker.prices);
    }
    if (claim) return emptyDraft(claim);
    if (secondsUntil(this.deadline) <= 0) return emptyDraft("limit");
    const message = first.message ?? `${this.solver.name} gave a point that breaks the LP's limits`;
    return { ...emptyDraft("error"), message };
  }
}
