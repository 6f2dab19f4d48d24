// Checks on where results will go, made before the work so that none of it is lost.
import { type BigIntStats, fstatSync, mkdtempSync, rmdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "@lpfold/core";

/** `-` is standard input. terminal.ts says why the numbers are bigints. */
function statOf(path: string): BigIntStats | undefined {
  try {
    return path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Tries to write in the folder, or in the nearest one above it that exists. */
export function requireWritableFolder(folder: string, file: string = folder): void {
  let nearest = resolve(folder);
  while (!statOf(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!statOf(nearest)?.isDirectory()) {
    throw new InputError(`cannot be written: ${nearest} is not a folder`, { file });
  }
  try {
    rmdirSync(mkdtempSync(join(nearest, ".lpfold-")));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOSPC" || code === "EDQUOT") throw error;
    throw new InputError(`cannot be written: ${nearest} takes no new files (${code})`, { file });
  }
}

export function refuseToReplace(file: string, inputs: readonly (string | undefined)[]): void {
  const old = statOf(file);
  if (!old?.isFile()) return;
  for (const input of inputs) {
    const other = input === undefined ? undefined : statOf(input);
    if (other?.ino !== old.ino || other.dev !== old.dev) continue;
    throw new InputError("this file is an input too, and would be lost; write elsewhere", { file });
  }
}

export function requireWritableFile(file: string, inputs: readonly (string | undefined)[]): void {
  const old = statOf(file);
  if (file === "" || file.endsWith("/") || old?.isDirectory()) {
    throw new InputError("cannot be written: give the name of a file, not a folder", { file });
  }
  refuseToReplace(file, inputs);
  if (!old || old.isFile()) requireWritableFolder(dirname(file), file);
}
