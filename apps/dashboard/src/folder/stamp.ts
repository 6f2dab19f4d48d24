import { lstatSync } from "node:fs";

/** Text that changes when any of the files does. */
export function stampOf(paths: readonly string[]): string {
  let stamp = "";
  for (const path of paths) {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    stamp += stats ? `${stats.ino},${stats.size},${stats.mtimeMs},${stats.ctimeMs};` : ";";
  }
  return stamp;
}

/** When the newest of the files was written, in ISO 8601. */
export function lastModified(paths: readonly string[]): string {
  const times = paths.map((path) => lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  return new Date(times.reduce((a, b) => Math.max(a, b), 0)).toISOString();
}
