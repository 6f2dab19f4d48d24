import { dirname, join } from "node:path";
import type { Solvers, Structure } from "@lpfold/core";
import { type Engine, openEngine } from "@lpfold/engine";
import { readModel } from "@lpfold/io";
import { onlyFamilyFor, templateOf } from "../folder/pairing.js";
import { familyFiles, modelFile } from "../folder/scan.js";
import { stampOf } from "../folder/stamp.js";
import { LIMITS } from "../limits.js";
import { loadSolvers } from "../work/context.js";
import { type RowReader, rowReader } from "./row.js";

/** Everything that an engine is opened with. */
export interface EngineChoice {
  /** Without one, the engine learns as it goes, and `family` is needed. */
  readonly model?: string;
  readonly family?: string;
  readonly gap?: number;
  readonly approximate?: boolean;
  readonly timeLimit: number;
}

export interface Loaded {
  readonly engine: Engine;
  readonly names: Structure;
  readonly solvers: Solvers;
  readonly readRow: RowReader;
  /** The files that it was made from, and their stamp before they were read. */
  readonly paths: readonly string[];
  readonly stamp: string;
}

/** An engine is disposed once it has left the cache and its last request has finished. */
interface Slot {
  readonly loading: Promise<Loaded>;
  users: number;
  retired: boolean;
}

/** Keeps the engines that were used last, and loads one afresh when any of its files changes. */
export class Engines {
  private readonly root: string;
  private readonly slots = new Map<string, Slot>();
  private solvers: Promise<Solvers> | undefined;

  constructor(root: string) {
    this.root = root;
  }

  async use<Value>(choice: EngineChoice, work: (loaded: Loaded) => Promise<Value>): Promise<Value> {
    const { model, family, gap, approximate, timeLimit } = choice;
    const key = JSON.stringify([model, family, gap, approximate ?? false, timeLimit]);
    for (;;) {
      const known = this.slots.get(key);
      const slot = known ?? { loading: this.load(choice), users: 0, retired: false };
      this.slots.delete(key);
      this.slots.set(key, slot);
      slot.users++;
      try {
        const loaded = await slot.loading.catch((error: unknown) => {
          this.retire(key, slot);
          throw error;
        });
        // Only a load that worked makes room, so a mistyped name costs no one their engine.
        for (const [oldKey, old] of known ? [] : this.slots) {
          if (this.slots.size > LIMITS.engines) this.retire(oldKey, old);
        }
        if (!known || stampOf(loaded.paths) === loaded.stamp) return await work(loaded);
        this.retire(key, slot);
      } finally {
        slot.users--;
        disposeIfIdle(slot);
      }
    }
  }

  private retire(key: string, slot: Slot): void {
    if (this.slots.get(key) === slot) this.slots.delete(key);
    slot.retired = true;
    disposeIfIdle(slot);
  }

  private async load({ model: name, family, ...options }: EngineChoice): Promise<Loaded> {
    const { root } = this;
    // A link is watched as well as its target, since it may be pointed at a new model.
    const modelPaths =
      name === undefined ? [] : [...new Set([await modelFile(root, name), join(root, name)])];
    const modelStamp = stampOf(modelPaths);
    const model = name === undefined ? undefined : await readModel(modelPaths[0]);
    if (name !== undefined && model) family ??= await onlyFamilyFor(root, name, model);
    const files = await familyFiles(root, family ?? ".");
    // The folder changes when a file is added, which may give the family another base.
    const [base] = files.paths;
    const familyPaths = [dirname(base), base, files.parameters, files.options].filter(
      (path) => path !== undefined,
    );
    const stamp = modelStamp + stampOf(familyPaths);
    const template = await templateOf(files, model?.structure);
    const solvers = await (this.solvers ??= loadSolvers());
    const engine = openEngine(template, {
      ...options,
      solvers,
      model,
      learn: !model,
      reuseArrays: true,
    });
    return {
      engine,
      names: template.base,
      solvers,
      readRow: rowReader(template),
      paths: [...modelPaths, ...familyPaths],
      stamp,
    };
  }
}

function disposeIfIdle(slot: Slot): void {
  if (!slot.retired || slot.users > 0) return;
  slot.loading.then(({ engine }) => engine.dispose()).catch(() => {});
}
