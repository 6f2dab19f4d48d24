import { InputError, type Template } from "@lpfold/core";
import { INFINITE, slotsOf, valueOfTarget } from "@lpfold/core/internal";
import { EditableLp } from "../edit/editable-lp.js";
import { EVERYTHING } from "./changes.js";
import type { Loader } from "./loader.js";
import { type Handle, NameCache } from "./name-cache.js";
import { vetNumber, vetSlot } from "./vet.js";

/**
 * Changes by name, for one solve or for good. They cost what they touch: each is written into the
 * editable LP with a note of what it replaced, and only such slots are copied to the loader.
 */
export class NamedChanges {
  readonly editable: EditableLp;
  readonly names: NameCache;
  /** What the staged changes replaced. A parameter's place is `~position`. */
  private readonly places: number[] = [];
  private readonly replaced: number[] = [];
  private staged = 0;
  /** For each slot, the last staging that wrote it. */
  private stamps = new Float64Array(0);
  private stamp = 0;
  /** The slots in which the loader may differ from the editable LP, while it holds that. */
  private readonly stale: number[] = [];
  private loader: Loader | undefined;
  /** Whether no slot has been set for good. */
  private isPristine = true;

  constructor(template: Template) {
    this.editable = new EditableLp(template);
    this.names = new NameCache(this.editable, template.inputs);
  }

  /** Makes all of the changes last, or throws an `InputError` and makes none. */
  set(handles: readonly Handle[], values: ArrayLike<number>): void {
    const { lp, numbers, parameters } = this.editable;
    try {
      this.stage(handles, values);
      parameters.apply(lp, numbers);
      this.editable.off = this.rowsOff(handles, values);
      for (let k = 0; k < this.staged; k++) {
        const slot = this.places[k];
        if (slot < 0) continue;
        this.stale.push(slot);
        this.isPristine = false;
        const flipped = Number.isFinite(numbers[slot]) !== Number.isFinite(this.replaced[k]);
        if (flipped && this.editable.reviewSide(slot)) this.names.clear();
      }
      this.staged = 0;
    } finally {
      this.undo();
    }
    if (this.stale.length > numbers.length) this.forgetLoader();
  }

  /** Gives the loader the editable LP with changes that hold for this instance alone. */
  load(handles: readonly Handle[], values: ArrayLike<number>, loader: Loader): void {
    const { parameters } = this.editable;
    try {
      this.stage(handles, values);
      const off = this.rowsOff(handles, values);
      if (off.size > 0) this.switchOff(off);
      if (this.needsOnlyInputs(loader)) loader.loadInputs(parameters.values);
      else this.patch(loader);
    } finally {
      this.undo();
    }
  }

  /** Whether only parameters differ from the loader's template. It applies those fastest itself. */
  private needsOnlyInputs({ template }: Loader): boolean {
    const count = this.editable.parameters.names.length;
    if (!this.isPristine || count === 0 || template.inputs.length !== count) return false;
    for (let k = 0; k < this.staged; k++) if (this.places[k] >= 0) return false;
    return true;
  }

  private patch(loader: Loader): void {
    const { lp, numbers, parameters } = this.editable;
    const { places, stale } = this;
    if (this.loader !== loader || !loader.isPatched) {
      this.forgetLoader();
      loader.loadNumbers(numbers, lp.sense);
      this.loader = loader;
    }
    for (let k = 0; k < stale.length; k++) loader.write(stale[k], numbers[stale[k]]);
    stale.length = 0;
    for (let k = 0; k < this.staged; k++) {
      if (places[k] < 0) continue;
      loader.write(places[k], numbers[places[k]]);
      stale.push(places[k]);
    }
    // A bad value leaves the parameters half written.
    let changed = EVERYTHING;
    try {
      changed = parameters.apply(lp, numbers, loader.checker.numbers);
    } finally {
      loader.finishWrites(changed);
    }
  }

  private forgetLoader(): void {
    this.loader = undefined;
    this.stale.length = 0;
  }

  private stage(handles: readonly Handle[], values: ArrayLike<number>): void {
    const { lp, numbers, parameters } = this.editable;
    if (this.stamps.length < numbers.length) this.stamps = new Float64Array(2 * numbers.length);
    this.stamp++;
    let fixes = false;
    for (let t = 0; t < handles.length; t++) {
      const { name, parameter, setting, slots, follower } = handles[t];
      let value = values[t];
      if (typeof value !== "number" || !(Math.abs(value) < INFINITE)) {
        vetNumber(value, true, () => `"${name}"`);
        if (setting?.kind === "set") value = vetSlot(lp, slots[0], value);
      }
      if (!setting) {
        this.note(~parameter, parameters.values[parameter]);
        parameters.values[parameter] = value;
      } else if (setting.kind === "set") {
        if (follower >= 0) {
          const moved = numbers[follower] - numbers[slots[0]] + value;
          this.putOnce(follower, vetSlot(lp, follower, moved), handles, t);
        }
        for (let k = 0; k < slots.length; k++) this.putOnce(slots[k], value, handles, t);
      } else fixes ||= setting.kind === "fix";
    }
    if (!fixes) return;
    handles.forEach(({ setting, slots }, t) => {
      if (setting?.kind !== "fix") return;
      for (const slot of slots) this.put(slot, vetSlot(lp, slot, values[t]));
    });
  }

  /** The rows that are off once these changes are made. */
  private rowsOff(handles: readonly Handle[], values: ArrayLike<number>): Set<string> {
    const { lp, off: lasting } = this.editable;
    let off = lasting;
    for (let t = 0; t < handles.length; t++) {
      const { setting } = handles[t];
      if (setting?.kind !== "off") continue;
      if (off === lasting) off = new Set(lasting);
      for (const target of setting.targets) {
        if (!("row" in target)) continue;
        const isOn = valueOfTarget(setting, target, values[t]) === undefined;
        off[isOn ? "delete" : "add"](lp.rowNames[target.row]);
      }
    }
    return off;
  }

  private switchOff(names: ReadonlySet<string>): void {
    const { columns, lower, upper } = slotsOf(this.editable.lp);
    for (const name of names) {
      const variable = columns + (this.editable.rows.positions.get(name) as number);
      this.put(lower + variable, -Infinity);
      this.put(upper + variable, Infinity);
    }
  }

  /** Refuses a second, different value for one slot. */
  private putOnce(slot: number, value: number, handles: readonly Handle[], t: number): void {
    if (this.stamps[slot] === this.stamp && this.editable.numbers[slot] !== value) {
      const other = handles.find((each) => each.slots.includes(slot) || each.follower === slot);
      throw new InputError(`"${other?.name}" and "${handles[t].name}" set the same number`);
    }
    this.stamps[slot] = this.stamp;
    this.put(slot, value);
  }

  private put(slot: number, value: number): void {
    const { numbers } = this.editable;
    this.note(slot, numbers[slot]);
    numbers[slot] = value;
  }

  private note(place: number, replaced: number): void {
    this.places[this.staged] = place;
    this.replaced[this.staged++] = replaced;
  }

  private undo(): void {
    const { places, replaced } = this;
    const { numbers, parameters } = this.editable;
    for (let k = this.staged - 1; k >= 0; k--) {
      if (places[k] < 0) parameters.values[~places[k]] = replaced[k];
      else numbers[places[k]] = replaced[k];
    }
    this.staged = 0;
  }
}
