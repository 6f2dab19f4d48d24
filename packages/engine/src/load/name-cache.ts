import { type Input, InputError, type Lp, type Target, targetName } from "@lpfold/core";
import {
  followerOfTarget,
  Names,
  type Setting,
  slotOfTarget,
  slotsOf,
  suggestName,
} from "@lpfold/core/internal";
import type { EditableLp } from "../edit/editable-lp.js";

/** What a name changes: a setting, or else a parameter. */
export interface Handle {
  readonly name: string;
  readonly parameter: number;
  readonly setting: Setting | undefined;
  /** The slot of each of the setting's targets. */
  readonly slots: readonly number[];
  /** The other limit of a row whose right-hand side is set, or -1. */
  readonly follower: number;
}

/** Looks each name up once for each shape of the LP. */
export class NameCache {
  private readonly editable: EditableLp;
  /** The target of each input that is no parameter, as text. */
  private readonly aliases = new Map<string, string>();
  private readonly parameters: ReadonlyMap<string, number>;
  private readonly handles = new Map<string, Handle>();
  private shape: Lp;

  constructor(editable: EditableLp, inputs: readonly Input[]) {
    this.editable = editable;
    this.shape = editable.lp;
    this.parameters = new Map(editable.parameters.names.map((name, position) => [name, position]));
    for (const input of inputs) {
      if ("target" in input) this.aliases.set(input.name, targetName(input.target, editable.lp));
    }
  }

  /** Settles the LP, which gains a place for each named entry that it lacks. */
  resolve(names: readonly string[], isRetry = false): Handle[] {
    if (this.shape !== this.editable.settle()) this.clear();
    const found: Handle[] = [];
    for (let t = 0; t < names.length; t++) {
      const handle = this.handles.get(names[t]) ?? this.lookUp(names[t]);
      if (handle) found.push(handle);
    }
    if (found.length === names.length) return found;
    if (!isRetry) this.editable.reclaimPlaces();
    return this.resolve(names, true);
  }

  /** For when the LP has a new shape, or a row has gained or lost a limit. */
  clear(): void {
    this.handles.clear();
    this.shape = this.editable.lp;
  }

  /** Undefined for an entry that has yet to be given its place. */
  private lookUp(name: string): Handle | undefined {
    const { lp } = this.editable;
    const parameter = this.parameters.get(name) ?? -1;
    const setting = parameter < 0 ? this.settingOf(name) : undefined;
    const targets: readonly Target[] = setting?.targets ?? [];
    const layout = slotsOf(lp);
    const slots = targets.map((target) => slotOfTarget(lp, layout, target));
    if (slots.includes(-1)) {
      targets.forEach((target, k) => {
        if (slots[k] < 0 && target.kind === "coef") this.editable.addPlace(target);
      });
      return undefined;
    }
    const follower = setting ? followerOfTarget(lp, layout, targets[0]) : -1;
    const handle = { name, parameter, setting, slots, follower };
    this.handles.set(name, handle);
    return handle;
  }

  private settingOf(name: string): Setting {
    const { lp, rows, columns } = this.editable;
    const text = this.aliases.get(name) ?? String(name);
    const setting = new Names(lp, { row: rows.positions, column: columns.positions }).setting(text);
    if (setting) return setting;
    const inputs = [...this.aliases.keys(), ...this.parameters.keys()];
    const advice = suggestName(text, inputs.length > 0 ? inputs : lp.rowNames);
    throw new InputError(`"${text}" is neither an input nor a target such as rhs:ROW${advice}`);
  }
}
