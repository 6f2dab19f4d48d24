import type { Basis, Lp, StartRule, Starts } from "@lpfold/core";
import {
  ALL_CHANGES,
  type Checker,
  packNumbers,
  slotMapOf,
  viewNumbers,
} from "@lpfold/core/internal";
import type { Simplex } from "@lpfold/solver-sparse/internal";
import type { Loader } from "../load/loader.js";
import type { Move } from "../load/move.js";
import { isSameWay, type Way } from "./contest.js";
import { isPooled, Pool } from "./pool.js";
import { clampLimit, codeOfSlot, moveCode, slotOfCode, unclampLimit, Varying } from "./varying.js";

/** After a change of shape, the simplex relearns its habits from this many bases. */
const HABIT_SAMPLE = 8;

/** The places of an LP's earlier shape, all of whose varying numbers are still there. */
export interface Heritage {
  readonly places: Places;
  readonly move: Move;
  /** What varies, in the new shape. */
  readonly codes: readonly number[];
}

/** The places where a solve may start, and the way to each. */
export class Places {
  /** The usual basis, which the simplex keeps as its home. */
  usualBasis: Basis | undefined;
  shift: Int32Array | undefined;
  /** The work of the last `go` outside the simplex. */
  work = 0;
  private readonly simplex: Simplex;
  private readonly checker: Checker;
  private readonly base: Lp;
  private readonly varying: Varying;
  private readonly declared: boolean;
  private entriesRevert = false;
  private pool: Pool | undefined;
  private usual: Float64Array = new Float64Array(0);

  /** The numbers that vary are those that the template's inputs reach, or else are searched for. */
  constructor(simplex: Simplex, { checker, template }: Loader, learned?: Starts | Heritage) {
    const starts = learned && "rule" in learned ? learned : undefined;
    const declared = slotMapOf(template).slot;
    const varying = new Varying(packNumbers(template.base, checker.slots), checker.slots);
    this.base = template.base;
    this.simplex = simplex;
    this.checker = checker;
    this.varying = varying;
    this.declared = declared.length > 0;
    starts?.varying.forEach((code, f) => {
      varying.add(slotOfCode(code, checker.slots), starts.pool?.origin[f]);
    });
    if (learned && "move" in learned) this.inherit(learned);
    for (const slot of declared) varying.add(slot);
    if (!starts) return;
    this.usual = starts.usual;
    this.shift = starts.shift;
    if (starts.pool && isPooled(starts.rule)) {
      this.pool = new Pool(checker, varying);
      this.pool.restore(starts.rule, starts.pool);
      this.pool.sample(Infinity, (basis) => simplex.noteHabits(basis));
    }
  }

  /** Whether any number is known to vary. */
  get hasVarying(): boolean {
    return this.varying.slot.length > 0;
  }

  /** Undefined if a number that varies does not survive the move. */
  heritage(move: Move): Heritage | undefined {
    const { slots } = this.checker;
    const codes = this.varying.slot.map((slot) => moveCode(codeOfSlot(slot, slots), move.to));
    return codes.every((code) => code >= 0) ? { places: this, move, codes } : undefined;
  }

  /**
   * The leader, then the other ways that have somewhere to go. Merit says nothing where both costs
   * and limits vary, and the algorithm matters only where costs or entries do.
   */
  ways(leader: Way, entriesVary: boolean): Way[] {
    const { costs, limits } = this.varying;
    const pooled = (this.pool?.size ?? 0) > 1 && (costs || limits);
    const open = {
      last: true,
      usual: this.usualBasis !== undefined,
      shifted: this.shift !== undefined,
      merit: pooled && costs !== limits,
      nearest: pooled,
    };
    const rules = (Object.keys(open) as StartRule[]).filter((rule) => open[rule]);
    const algorithms = costs || entriesVary ? (["dual", "primal"] as const) : [leader.algorithm];
    const ways = rules.flatMap((rule) => algorithms.map((algorithm) => ({ rule, algorithm })));
    return [leader, ...ways.filter((way) => !isSameWay(way, leader))];
  }

  /**
   * Whether changes are one-off, with a usual basis to start from. Most such changes cost nothing
   * from anywhere, so a few trials may not show that undoing a rare dear one costs as much again.
   */
  get favoursUsual(): boolean {
    return this.usualBasis !== undefined && (this.entriesRevert || this.pool?.isOneOff === true);
  }

  /** Looks whether the entries of neighbouring instances are nearer to the base's than to each other. */
  noteEntries(history: readonly Float32Array[]): void {
    const { entries } = this.checker.slots;
    const base = new Float32Array(this.base.matrix.value);
    let [fromBase, fromLast] = [0, 0];
    for (let t = 1; t < history.length; t++) {
      for (let p = 0; p < base.length; p++) {
        if (history[t][entries + p] !== base[p]) fromBase++;
        if (history[t][entries + p] !== history[t - 1][entries + p]) fromLast++;
      }
    }
    this.entriesRevert = fromBase < fromLast && 2 * fromBase < base.length;
  }

  /** Moves the simplex to a rule's start. `last` is the last optimal basis, if it has left that. */
  go(rule: StartRule, last?: Basis): void {
    const { simplex, shift, pool } = this;
    let basis = last;
    this.work = 0;
    if (rule === "usual" && simplex.goHome()) return;
    if (pool && isPooled(rule)) {
      basis = pool.choose(rule) ?? last;
      this.work = pool.work;
    }
    if (basis) simplex.setBasis(basis);
    if (shift && rule === "shifted") simplex.shiftBasis(shift);
  }

  /** Adds the optimum that the checker holds to the pool, and returns the work of that. */
  remember(prices: Float64Array, solveWork: number): number {
    const { checker, varying } = this;
    if (!this.declared) varying.discover(checker.numbers);
    this.pool ??= new Pool(checker, varying);
    this.pool.add(this.simplex.basis(), prices, solveWork);
    return this.pool.work + (this.declared ? 0 : 2 * checker.slots.constant);
  }

  /**
   * Solves the median instance from where the simplex stands, and makes its optimum the home. If it
   * has none, as when totals must balance, the present instance stands in for it. The simplex must
   * be told the real instance afterwards.
   */
  settleHome(mostWork: number, deadline: number): void {
    const { numbers } = this.checker;
    if (this.tryHome(this.pool?.survey() ?? this.usual, mostWork, deadline)) return;
    const present = Float64Array.from(this.varying.slot, (slot) => clampLimit(numbers[slot]));
    if (!this.usualBasis) this.tryHome(present, mostWork, deadline);
  }

  /** What a model keeps for a rule. */
  stored(rule: StartRule): Pick<Starts, "varying" | "usual" | "shift" | "pool"> {
    const { slot } = this.varying;
    const { shift, pool, usual, checker } = this;
    return {
      varying: Int32Array.from(slot, (each) => codeOfSlot(each, checker.slots)),
      usual: Float64Array.from(slot, (each, f) => usual[f] ?? clampLimit(checker.numbers[each])),
      ...(rule === "shifted" && shift && { shift }),
      ...(isPooled(rule) && pool && { pool: pool.stored(rule) }),
    };
  }

  private tryHome(usual: Float64Array, mostWork: number, deadline: number): boolean {
    const { simplex, checker } = this;
    const { slot, limits } = this.varying;
    const numbers = packNumbers(this.base, checker.slots);
    usual.forEach((value, f) => {
      numbers[slot[f]] = slot[f] < checker.slots.lower ? value : unclampLimit(value);
    });
    simplex.follow(viewNumbers(checker.lp, numbers), ALL_CHANGES);
    if (simplex.solve(limits, mostWork, deadline).status !== "optimal") return false;
    simplex.saveHome();
    this.usual = usual;
    this.usualBasis = simplex.basis().slice();
    return true;
  }

  private inherit({ places, move, codes }: Heritage): void {
    const { checker, varying, simplex } = this;
    codes.forEach((code, f) =>
      varying.add(slotOfCode(code, checker.slots), places.varying.origin[f]),
    );
    this.usual = places.usual;
    this.usualBasis = places.usualBasis && move.basis(places.usualBasis);
    this.shift = places.shift && move.shift(places.shift);
    this.pool = places.pool;
    this.pool?.follow(move, checker, varying);
    this.pool?.sample(HABIT_SAMPLE, (basis) => simplex.noteHabits(basis));
  }
}
