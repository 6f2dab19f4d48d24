import {
  alignLp,
  createTemplate,
  InputError,
  type Lp,
  LpfoldError,
  type Model,
  type Template,
} from "@lpfold/core";
import { checkShape, matchStructure, pick } from "@lpfold/core/internal";
import { entryColumns, valuesInPattern, withPlaces } from "@lpfold/linalg/internal";
import type { Answer, Draft, Instance } from "./answer.js";
import type { EditableLp } from "./edit/editable-lp.js";
import { alignModel, moveModel } from "./load/align-model.js";
import { NamedChanges } from "./load/named-changes.js";
import { listNamed, type Named } from "./load/vet.js";
import { type EngineOptions, type Settings, type SolveOptions, settingsOf } from "./options.js";
import { explain, reducedCostsOf } from "./prove/explain.js";
import { modelOf, NOTHING_LEARNED } from "./route/plan.js";
import { Router } from "./route/router.js";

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

/** An engine whose LP may change for good, in its numbers and in its shape. */
export interface EditableEngine extends Pick<Engine, "model" | "dispose"> {
  /** The LP, to be edited. The next solve follows it. */
  edit(): EditableLp;
  set(changes: Named): void;
  solveNamed(changes: Named, options?: SolveOptions): Answer;
  /**
   * Gives a function that solves with a value for each of the names. It holds until the next call
   * of another method, and its answers share the engine's arrays.
   */
  prepare(names: readonly string[], options: SolveOptions): (values: ArrayLike<number>) => Answer;
}

const isLp = (instance: Instance): instance is Lp =>
  "matrix" in instance && typeof instance.matrix === "object";

/** Up to this size an allocation costs more than the copy. Past it, one large one is the slower. */
const SMALL_BYTES = 2 ** 14;

/** Gives a small answer copies of its arrays that share one buffer. Returns whether it did. */
function copyAsOne(draft: Draft): boolean {
  const { values, duals, reducedCosts } = draft;
  if (!values || !duals || !reducedCosts) return false;
  const [n, m] = [values.length, duals.length];
  if (8 * (2 * n + m) > SMALL_BYTES) return false;
  const buffer = new ArrayBuffer(8 * (2 * n + m));
  (draft.values = new Float64Array(buffer, 0, n)).set(values);
  (draft.duals = new Float64Array(buffer, 8 * n, m)).set(duals);
  (draft.reducedCosts = new Float64Array(buffer, 8 * (n + m), n)).set(reducedCosts);
  return true;
}

class OpenEngine implements Engine, EditableEngine {
  private readonly settings: Settings;
  private readonly reuseArrays: boolean;
  private readonly extras: SolveOptions;
  private given: Model | undefined;
  private template: Template;
  private router: Router;
  private named: NamedChanges | undefined;
  private readonly isEditable: boolean;
  private disposed = false;

  constructor(template: Template, options: EngineOptions, named?: NamedChanges) {
    const model = options.model && alignModel(options.model, template.base);
    this.template = template;
    this.named = named;
    this.isEditable = named !== undefined;
    this.settings = settingsOf(options);
    this.reuseArrays = options.reuseArrays ?? false;
    this.extras = { explain: options.explain, reducedCosts: options.reducedCosts };
    this.given = model;
    this.router = new Router(template, model ?? NOTHING_LEARNED, this.settings);
  }

  solve(instance: Instance = this.template.defaults, options?: SolveOptions): Answer {
    this.requireOpen();
    if (instance instanceof Float64Array) {
      const started = performance.now();
      this.router.loader.loadInputs(instance);
      return this.handOut(this.solveLoaded(started, options));
    }
    return isLp(instance) ? this.solveLp(instance, options) : this.solveNamed(instance, options);
  }

  solveNamed(changes: Named, options?: SolveOptions): Answer {
    const started = performance.now();
    const { names, values } = listNamed(changes, "the changes");
    const named = this.changes();
    const handles = named.names.resolve(names);
    this.followEdits();
    named.load(handles, values, this.router.loader);
    return this.handOut(this.solveLoaded(started, options));
  }

  prepare(names: readonly string[], options: SolveOptions): (values: ArrayLike<number>) => Answer {
    const named = this.changes();
    const handles = named.names.resolve(names);
    this.followEdits();
    return (values) => {
      const started = performance.now();
      if (values?.length !== names.length) {
        throw new InputError(`expected ${names.length} values, got ${values?.length}`);
      }
      named.load(handles, values, this.router.loader);
      return this.solveLoaded(started, options);
    };
  }

  set(changes: Named): void {
    const { names, values } = listNamed(changes, "the changes");
    const named = this.changes();
    named.set(named.names.resolve(names), values);
  }

  edit(): EditableLp {
    return this.changes().editable;
  }

  model(): Model | undefined {
    if (!this.disposed) this.followEdits();
    const { given, router, settings } = this;
    if (given) return { ...given, ...router.plan() };
    return settings.scouts ? modelOf(router, this.template.base) : undefined;
  }

  dispose(): void {
    this.disposed = true;
    this.router.dispose();
  }

  private requireOpen(): void {
    if (this.disposed) throw new LpfoldError("this engine has been disposed");
  }

  private changes(): NamedChanges {
    this.requireOpen();
    return (this.named ??= new NamedChanges(this.template));
  }

  private followEdits(): void {
    this.named?.editable.reportShape((lp, from) => this.reshape(lp, from));
  }

  /** `from` gives the old number of each of the new base's variables, or -1. */
  private reshape(base: Lp, from: Int32Array): void {
    // An edited LP's parameters follow its shape by themselves.
    const template = createTemplate(base, this.isEditable ? [] : this.template.inputs);
    this.router = this.router.reshape(template, from);
    this.template = template;
    // The router carries what is learned, so the model's own copy need not move.
    this.given &&= moveModel({ ...this.given, ...NOTHING_LEARNED, starts: undefined }, base, from);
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
    } else if (draft.ray) delete draft.ray;
    return draft;
  }

  private handOut(draft: Draft): Answer {
    if (this.reuseArrays) return draft;
    if (this.isEditable && copyAsOne(draft)) return draft;
    draft.values &&= draft.values.slice();
    draft.duals &&= draft.duals.slice();
    draft.reducedCosts &&= draft.reducedCosts.slice();
    return draft;
  }

  private solveLp(given: Lp, options?: SolveOptions): Answer {
    const started = performance.now();
    checkShape(given);
    const { base } = this.template;
    const lp = alignLp(given, base);
    let entries = valuesInPattern(lp.matrix, base.matrix);
    if (!entries) {
      const matrix = withPlaces(base.matrix, lp.matrix.index, entryColumns(lp.matrix));
      const same = Int32Array.from({ length: matrix.columns + matrix.rows }, (_, v) => v);
      this.reshape({ ...base, matrix }, same);
      this.named = undefined;
      entries = valuesInPattern(lp.matrix, matrix) as Float64Array;
    }
    this.router.loader.loadLp(lp, entries);
    const draft = this.solveLoaded(started, options);
    const order = matchStructure(base, given, { have: "the family", want: "this LP" });
    if (!order) return this.handOut(draft);
    draft.values &&= pick(draft.values, order.columns);
    draft.duals &&= pick(draft.duals, order.rows);
    draft.reducedCosts &&= pick(draft.reducedCosts, order.columns);
    draft.ray &&= pick(draft.ray, draft.status === "infeasible" ? order.rows : order.columns);
    return draft;
  }
}

/** Opens an engine on a template, or on one LP. Throws a `StructureError` if the model is another's. */
export function openEngine(source: Template | Lp, options: EngineOptions): Engine {
  return new OpenEngine("base" in source ? source : createTemplate(source), options);
}

/** As `openEngine`, for instances that are given by name. The template's LP is copied. */
export function openEditable(template: Template, options: EngineOptions): EditableEngine {
  const named = new NamedChanges(template);
  const parameters = template.inputs.filter((input) => "terms" in input);
  return new OpenEngine(createTemplate(named.editable.lp, parameters), options, named);
}
