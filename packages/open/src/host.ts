import type { Input, Lp, Model } from "@lpfold/core";
import type { ReadOptions } from "@lpfold/io";

/** The ways to read and write, which differ between Node and a browser. */
export interface Host {
  parseLp(content: string | Uint8Array, options: ReadOptions): Lp;
  readLp(path: string | URL, options: ReadOptions): Promise<Lp>;
  readParameters(path: string | URL, base: Lp, options: ReadOptions): Promise<Input[]>;
  readModel(path: string | URL, options: ReadOptions): Promise<Model>;
  formatMps(lp: Lp): string;
  writeMps(path: string | URL, lp: Lp): Promise<void>;
  writeModel(path: string | URL, model: Model): Promise<void>;
}
