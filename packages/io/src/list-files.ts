import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { InputError } from "@lpfold/core";
import { type ReadOptions, warn } from "./options.js";
import { readFailure } from "./read-file.js";

export interface ListedFile {
  /** The file's name, or its path if another file has the same name. */
  readonly id: string;
  readonly path: string;
}

const LP_FILE = /^[^.].*\.(mps|lp)(\.gz)?$/is;
const EXTENSION = /\.(mps|lp)(\.gz)?$/i;
/** Made when first needed, since that takes several milliseconds. */
let natural: Intl.Collator | undefined;

/** `day2` comes before `day10`, and `day` before `day-2`. */
function byName(a: string, b: string): number {
  natural ??= new Intl.Collator("en", { numeric: true });
  return natural.compare(a.replace(EXTENSION, ""), b.replace(EXTENSION, "")) || (a < b ? -1 : 1);
}

/** Whether the paths stand as a shell leaves them when it expands a pattern. */
function isAlphabetical(paths: readonly string[]): boolean {
  const orders = [
    (a: string, b: string): number => (a <= b ? -1 : 1),
    new Intl.Collator("en").compare,
    new Intl.Collator("en", { ignorePunctuation: true }).compare,
  ];
  return orders.some((order) => paths.slice(1).every((path, k) => order(paths[k], path) <= 0));
}

async function filesIn(folder: string, options: ReadOptions): Promise<string[]> {
  const place = { file: folder };
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw readFailure(error, place);
  });
  const all = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  const names = all.filter((name) => LP_FILE.test(name));
  if (names.length === 0) throw new InputError("the folder holds no .mps or .lp file", place);
  const table = all.find((name) => /^scenarios\.csv(\.gz)?$/.test(name));
  if (table && names.length === 1) {
    warn(options, `${table} is not read unless it is given with --scenarios`, place);
  }
  return names.sort(byName).map((name) => join(folder, name));
}

/** The files of the paths in natural name order. Paths in an order of the user's own keep it. */
export async function listFiles(
  paths: readonly string[],
  options: ReadOptions,
): Promise<ListedFile[]> {
  if (paths.length === 0) throw new InputError("no file or folder was given");
  const groups: string[][] = [];
  for (const path of paths.length > 1 && isAlphabetical(paths) ? paths.toSorted(byName) : paths) {
    // A missing file is reported in its turn, like any other that cannot be read.
    const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
    groups.push(isFolder ? await filesIn(path, options) : [path]);
  }
  const files = groups.flat();
  const uses = new Map<string, number>();
  for (const path of files) uses.set(basename(path), (uses.get(basename(path)) ?? 0) + 1);
  return files.map((path) => ({
    path,
    id: uses.get(basename(path)) === 1 ? basename(path) : path,
  }));
}
