import type { Basis, Starts } from "@lpfold/core";
import type { Draft } from "../answer.js";
import { attempt } from "../attempt.js";
import type { Loader } from "../load/loader.js";
import type { Move } from "../load/move.js";
import type { Settings } from "../options.js";
import { WholeLp } from "../pivot/whole-lp.js";
import type { Prices } from "../prove/drafts.js";

type Learned = { readonly basis: Basis | null; readonly starts?: Starts };

const noPrices = (): undefined => undefined;

/** The sparse simplex on the whole LP. It is set up when it is first needed. */
export class SparseRoute {
  /** The work of the last instance. */
  work = 0;
  private readonly loader: Loader;
  private readonly settings: Settings;
  private readonly given: Learned;
  private whole: WholeLp | undefined;
  private unseen = 0;

  /** `before` is the route of the LP's earlier shape, which is then no longer of use. */
  constructor(loader: Loader, given: Learned, settings: Settings, before?: SparseRoute) {
    this.loader = loader;
    this.settings = settings;
    this.given = given;
    if (before?.whole) this.open(before.whole);
  }

  /** The mean work of a solve, or NaN while none is known. */
  get meanWork(): number {
    return this.whole?.starter.meanWork ?? this.given.starts?.work ?? NaN;
  }

  get isSettled(): boolean {
    return this.given.starts !== undefined || this.whole?.starter.isSettled === true;
  }

  get pivots(): number {
    return this.whole?.pivots ?? 0;
  }

  /** Those of the last optimum. */
  get prices(): Prices | undefined {
    return this.whole?.prices;
  }

  open(before?: WholeLp): WholeLp {
    if (this.whole) return this.whole;
    this.whole = new WholeLp(this.loader, this.given, this.settings.training, before);
    this.whole.prepare(this.settings.timeLimitMs / 1000);
    this.unseen = 0;
    return this.whole;
  }

  /** Takes note of an instance's changes, whether or not it is solved here. */
  note(changed: number): void {
    this.unseen |= changed;
  }

  /** `projected` says that the start was optimal as it stood, and `full` that there was none. */
  solve(deadline: number, start?: Basis): Draft | undefined {
    let draft: Draft | undefined;
    try {
      const whole = this.open();
      const { starter, work } = whole;
      const { unseen } = this;
      this.unseen = 0;
      whole.start = start;
      draft = attempt(whole, this.loader.checker, unseen, 0, deadline, noPrices);
      if (draft)
        draft.route = starter.wasCold ? "full" : whole.pivots > 0 ? "widened" : "projected";
      if (draft?.status === "optimal") starter.observe(whole.prices.all, whole.pivots > 0);
      this.work = whole.work - work;
    } catch (error) {
      // The simplex traps when its memory runs out, and is then set up anew.
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.whole = undefined;
    }
    return draft;
  }

  basis(): Basis | undefined {
    return this.whole?.basis();
  }

  /** Goes on from an optimal basis that the full solver found. */
  adopt(basis: Basis): void {
    this.whole?.starter.adopt(basis);
  }

  /** Whether the route of the next shape can take over what was learned directly. */
  handOn(move: Move): boolean {
    return this.whole?.starter.handOn(move) ?? false;
  }

  learned(): Learned {
    return this.whole?.starter.learned() ?? this.given;
  }
}
