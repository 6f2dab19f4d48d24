// Every path that comes from a request passes through `inside`, which keeps it within the folder.
import { randomUUID } from "node:crypto";
import { lstat, mkdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { Refusal } from "../refusal.js";

/** The dashboard's own subfolder. Its presence marks a folder that the dashboard has used. */
export const HOME = ".lpfold";

/** The name of a path within `root`, with forward slashes, or undefined if it lies outside. */
export function nameWithin(root: string, path: string): string | undefined {
  const name = relative(root, path);
  if (name === ".." || name.startsWith(`..${sep}`) || isAbsolute(name)) return undefined;
  return name.split(sep).join("/") || ".";
}

/** The real path of something that exists within `root`, which must itself be a real path. */
export async function inside(root: string, name: string): Promise<string> {
  const given = resolve(root, name);
  const real = nameWithin(root, given) && (await realpath(given).catch(() => undefined));
  if (real && nameWithin(root, real)) return real;
  throw new Refusal(404, `there is no "${name}" in the dashboard's folder`);
}

/** A subfolder of `HOME`, made if need be. Each level is checked before the next is made in it. */
export async function homeFolder(
  root: string,
  name: "runs" | "answers" | "staging",
): Promise<string> {
  await mkdir(join(root, HOME), { recursive: true });
  const folder = join(await inside(root, HOME), name);
  await mkdir(folder, { recursive: true });
  return inside(root, join(HOME, name));
}

export async function exists(path: string): Promise<boolean> {
  return (await lstat(path).catch(() => undefined)) !== undefined;
}

/** The first of `stem`, `stem-2`, `stem-3`… that is not taken. */
export async function freePath(folder: string, stem: string, extension = ""): Promise<string> {
  for (let n = 1; ; n++) {
    const path = join(folder, `${stem}${n > 1 ? `-${n}` : ""}${extension}`);
    if (!(await exists(path))) return path;
  }
}

/** Replaces a file whole or not at all. A link in its place is replaced, and never followed. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, text, { flag: "wx", flush: true });
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
