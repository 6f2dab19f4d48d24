import {
  alignLp,
  createTemplate,
  type Lp,
  LpfoldError,
  type Model,
  type Template,
} from "@lpfold/core";
import { checkShape, matchStructure, pick } from "@lpfold/core/internal";
import { entryColumns, valuesInPattern, withPlaces } from "@lpfold/linalg/internal";
import { alignModel } from "./load/align-model.js";
import type { Answer, Draft, Instance } from "./answer.js";
import { NamedValues } from "./load/named-values.js";
import { type EngineOptions, type Settings, type SolveOptions, settingsOf } from "./options.js";
import { explain, reducedCostsOf } from "./prove/explain.js";
import { type Plan, Router } from "./route/router.js";

/** Solves instances of one LP, each from where the last ended. */
export interface Engine {
  /**
   * Solves an instance, or the base LP without one. The answer's arrays follow the order of the
   * instance if that is a whole LP, and else the template's. Throws an `InputError` for NaN or an
   * unknown name, and a `StructureError` for an LP with other rows or columns.
   */
  solve(instance?: Instance, options?: SolveOptions): Answer;
  /** The model as widening and pruning have left it, or undefined if none was given or learned. */
  model(): Model | undefined;
  /** Frees the solvers' memory. */
  dispose(): void;
}

const isLp = (instance: Instance): instance is Lp =>
  "matrix" in instance && typeof instance.matrix === "object";

class OpenEngine implements Engine {
  private readonly settings: Settings;
  private readonly reuseArrays: boolean;
  private readonly learns: boolean;
  private readonly extras: SolveOptions;
  private given: Model | undefined;
  private plan: Plan;
  private template: Template;
  private router: Router;
  private named: NamedValues | undefined;
  private disposed = false;

  constructor(template: Template, options: EngineOptions) {
    const model = options.model && alignModel(options.model, template.base);
    this.template = template;
    this.settings = settingsOf(options);
    this.reuseArrays = options.reuseArrays ?? false;
    this.learns = options.learn ?? false;
    this.extras = { explain: options.explain, reducedCosts: options.reducedCosts };
    this.given = model;
    this.plan = {
      projection: model?.projection ?? { kind: "none" },
      warmStart: model?.warmStart,
      warmMs: model?.training.warmMs ?? null,
    };
    this.router = new Router(template, this.plan, this.settings);
  }

  solve(instance: Instance = this.template.defaults, options?: SolveOptions): Answer {
    if (this.disposed) throw new LpfoldError("this engine has been disposed");
    const draft = this.solveAny(instance, performance.now(), options);
    if (!this.reuseArrays) {
      draft.values &&= draft.values.slice();
      draft.duals &&= draft.duals.slice();
    }
    if (this.learns && !this.given && draft.status === "optimal") this.startLearning();
    return draft;
  }

  model(): Model | undefined {
    return this.given && { ...this.given, projection: this.router.projection() };
  }

  dispose(): void {
    this.disposed = true;
    this.router.dispose();
  }

  /** An empty subspace at the first optimal basis, which then widens. */
  private startLearning(): void {
    const basis = this.router.basis();
    const { rowNames, columnNames } = this.template.base;
    this.given = {
      method: "edges",
      structure: { rowNames, columnNames },
      projection: { kind: "edges", basis, kept: new Int32Array(0) },
      warmStart: { algorithm: "dual", basis },
      mean: this.router.checker.values.slice(),
      training: { instances: 1, skipped: 0, ms: 0, warmMs: null, holdOut: null, notes: [] },
    };
    this.plan = { ...this.given, warmMs: null };
    this.router.dispose();
    this.router = new Router(this.template, this.plan, this.settings);
  }

  /** Solves what was loaded, and adds what was asked for. */
  private solveLoaded(started: number, options: SolveOptions = this.extras): Draft {
    const { router, extras } = this;
    const draft = router.solve(started);
    if (draft.duals && (options.reducedCosts ?? extras.reducedCosts)) {
      draft.reducedCosts = reducedCostsOf(router.checker, draft.duals);
    }
    if (options.explain ?? extras.explain) {
      explain(draft, router.checker, this.template.base, this.settings, started);
    }
    return draft;
  }

  private solveAny(instance: Instance, started: number, options?: SolveOptions): Draft {
    if (instance instanceof Float64Array) {
      this.router.loader.loadInputs(instance);
      return this.solveLoaded(started, options);
    }
    if (isLp(instance)) return this.solveLp(instance, started, options);
    this.named ??= new NamedValues(this.template);
    return this.solveAny(this.named.resolve(instance), started, options);
  }

  private solveLp(given: Lp, started: number, options?: SolveOptions): Draft {
    checkShape(given);
    const { base, inputs } = this.template;
    const lp = alignLp(given, base);
    let entries = valuesInPattern(lp.matrix, base.matrix);
    if (!entries) {
      const matrix = withPlaces(base.matrix, lp.matrix.index, entryColumns(lp.matrix));
      const plan = { ...this.plan, projection: this.router.projection() };
      this.router.dispose();
      this.template = createTemplate({ ...base, matrix }, inputs);
      this.router = new Router(this.template, plan, this.settings);
      entries = valuesInPattern(lp.matrix, matrix) as Float64Array;
    }
    this.router.loader.loadLp(lp, entries);
    const draft = this.solveLoaded(started, options);
    const order = matchStructure(base, given, { have: "the family", want: "this LP" });
    if (order) {
      draft.values &&= pick(draft.values, order.columns);
      draft.duals &&= pick(draft.duals, order.rows);
      draft.reducedCosts &&= pick(draft.reducedCosts, order.columns);
      draft.ray &&= pick(draft.ray, draft.status === "infeasible" ? order.rows : order.columns);
    }
    return draft;
  }
}

/** Opens an engine on a template, or on one LP. Throws a `StructureError` if the model is another's. */
export function openEngine(source: Template | Lp, options: EngineOptions): Engine {
  return new OpenEngine("base" in source ? source : createTemplate(source), options);
}
