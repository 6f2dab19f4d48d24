import { type Basis, BasisStatus, type Model, type Solver, type SolverSession } from "@lpfold/core";
import type { Checker } from "@lpfold/core/internal";
import type { Draft } from "../answer.js";
import { CHANGES, EVERYTHING } from "../load/changes.js";
import { type Prices, secondsUntil } from "../prove/drafts.js";
import { Inquiry, patienceFor } from "./inquiry.js";
import { Polisher } from "./polisher.js";

/** Solves the whole LP from the last basis, and checks what the solver says. */
export class FullRoute {
  private readonly solver: Solver;
  private readonly checker: Checker;
  private readonly warmStart: Model["warmStart"] | undefined;
  private readonly polisher = new Polisher();
  private session: SolverSession | undefined;
  /** Whether the session has yet to finish a solve. */
  private isNew = true;
  private hasDuals = false;
  /** The last answer's basis, if the session did not find that answer. */
  private otherBasis: Basis | undefined;
  /** The basis of some optimum: a start that no infeasible instance has led astray. */
  private soundBasis: Basis | undefined;

  constructor(solver: Solver, checker: Checker, warmStart?: Model["warmStart"]) {
    this.solver = solver;
    this.checker = checker;
    this.warmStart = warmStart;
    this.soundBasis = warmStart?.basis ?? undefined;
  }

  /** The prices of the last answer. */
  get prices(): Prices {
    return this.checker.prices;
  }

  /** `start` is a basis to begin at, in place of the last. */
  solve(changed: number, deadline: number, start?: Basis): Draft {
    const { checker, warmStart } = this;
    const { isNew } = this;
    const session = (this.session ??= this.solver.open({
      algorithm: warmStart?.algorithm,
      rays: true,
    }));
    const basis = start ?? this.otherBasis ?? (isNew ? warmStart?.basis : undefined);
    if (basis) session.setBasis(basis);
    const result = session.solve(
      checker.lp,
      CHANGES[isNew ? EVERYTHING : changed],
      Math.max(0, secondsUntil(deadline)),
      isNew && !basis ? Infinity : patienceFor(checker.lp),
    );
    this.isNew = false;
    const inquiry = new Inquiry(this.solver, checker, this.polisher, deadline);
    let last: Basis | undefined;
    const lastBasis = (): Basis | undefined => (last ??= session.getBasis());
    const isBasic = (v: number): boolean =>
      (lastBasis()?.[v] ?? BasisStatus.basic) === BasisStatus.basic;
    const draft =
      inquiry.hear(result, { isBasic }) ?? inquiry.pursue(result, lastBasis(), this.soundBasis);
    // The basis of an infeasible instance that went badly is no place to start the next.
    this.otherBasis = inquiry.basis && (draft.values ? inquiry.basis : this.soundBasis);
    if (draft.status === "optimal") this.soundBasis ??= this.basis();
    this.hasDuals ||= draft.duals !== null;
    return draft;
  }

  /** The last duals, priced under the present costs and matrix. */
  reprice(): Prices | undefined {
    if (!this.hasDuals) return undefined;
    this.checker.price(this.prices.all);
    return this.prices;
  }

  basis(): Basis | undefined {
    return this.otherBasis ?? this.session?.getBasis();
  }

  dispose(): void {
    this.session?.dispose();
    this.session = undefined;
    this.isNew = true;
  }
}
