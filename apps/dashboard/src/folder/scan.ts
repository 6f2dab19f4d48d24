// Finds families, models and reproductions by the names of files. Links are never followed.
import { readdir, readFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { LIMITS } from "../limits.js";
import { parseJson, Refusal } from "../refusal.js";
import type { FamilyEntry } from "../views.js";
import { inside } from "./paths.js";
import { OPTIONS_FILE, type TableOptions, tableOptions } from "./table-options.js";

export const LP_FILE = /^[^.].*\.(mps|lp)(\.gz)?$/is;
const MODEL_FILE = /^[^.].*\.lpfold$/is;
/** Where a folder has a table in several forms, the first of these counts. */
export const TABLE_ENDINGS = [".csv", ".tsv", ".json", ".jsonl", ".ndjson"]
  .flatMap((text) => [text, `${text}.gz`])
  .concat(".xlsx", ".parquet");
/** This folder holds the LPs that the paper's data sets are made from, and is no family. */
export const NETLIB = "netlib";

/** The files of a family, in the form that `readFamily` takes. */
export interface FamilyFiles extends TableOptions {
  readonly paths: readonly string[];
  readonly scenarios?: string;
  readonly parameters?: string;
  /** The file that the options came from. */
  readonly options?: string;
}

export interface Contents {
  readonly families: FamilyEntry[];
  readonly models: string[];
  /** Folders that `lpfold reproduce` wrote. */
  readonly reproductions: string[];
}

/** The names of a folder's plain files and subfolders, or none if it cannot be read. */
export async function listFolder(path: string): Promise<{ files: string[]; folders: string[] }> {
  const entries = await readdir(path, { withFileTypes: true }).catch(() => []);
  const names = (kind: "isFile" | "isDirectory"): string[] =>
    entries.flatMap((entry) => (entry[kind]() && entry.name[0] !== "." ? [entry.name] : [])).sort();
  return { files: names("isFile"), folders: names("isDirectory") };
}

const natural = new Intl.Collator("en", { numeric: true });
const stemOf = (name: string): string => name.replace(/\.(mps|lp)(\.gz)?$/i, "");
/** The order in which the command line reads a folder, so that both mean the same first file. */
const byName = (a: string, b: string): number => natural.compare(stemOf(a), stemOf(b));

function familyIn(folder: string, files: readonly string[]): FamilyFiles | undefined {
  const lps = files.filter((name) => LP_FILE.test(name));
  if (lps.length === 0) return undefined;
  const table = (stem: string): string | undefined => {
    const name = TABLE_ENDINGS.map((ending) => stem + ending).find((each) => files.includes(each));
    return name && join(folder, name);
  };
  const base = lps.length === 1 ? lps[0] : lps.find((name) => name.startsWith("base."));
  const scenarios = table("scenarios");
  if (!base || !scenarios) return { paths: lps.sort(byName).map((name) => join(folder, name)) };
  const options = files.includes(OPTIONS_FILE) ? join(folder, OPTIONS_FILE) : undefined;
  return { paths: [join(folder, base)], scenarios, parameters: table("parameters"), options };
}

export async function familyFiles(root: string, name: string): Promise<FamilyFiles> {
  const folder = await inside(root, name);
  const files = familyIn(folder, (await listFolder(folder)).files);
  if (!files) throw new Refusal(404, `"${name}" is no family: it holds no .mps or .lp file`);
  const options = files.options
    ? parseJson(await readFile(files.options, "utf8"), tableOptions, files.options)
    : {};
  return { ...files, ...options, ...(options.withParameters && { parameters: files.scenarios }) };
}

export function pathsOf({ paths, scenarios, parameters, options }: FamilyFiles): string[] {
  return [...paths, scenarios, parameters, options].filter((path) => path !== undefined);
}

export async function modelFile(root: string, name: string): Promise<string> {
  if (MODEL_FILE.test(posix.basename(name))) return inside(root, name);
  throw new Refusal(404, `"${name}" is no model: the name of one ends in .lpfold`);
}

export async function scanFolder(root: string): Promise<Contents> {
  const contents: Contents = { families: [], models: [], reproductions: [] };
  const queue = [{ name: ".", depth: 0 }];
  for (const { name, depth } of queue) {
    const { files, folders } = await listFolder(join(root, name));
    const within = (child: string): string => posix.join(name, child);
    const family = name !== NETLIB && familyIn(name, files);
    if (family) {
      const { paths, scenarios } = family;
      contents.families.push({ name, files: paths.length, table: scenarios !== undefined });
    }
    contents.models.push(...files.filter((file) => MODEL_FILE.test(file)).map(within));
    if (folders.includes("cells")) contents.reproductions.push(name);
    for (const child of depth < LIMITS.depth ? folders : []) {
      if (child === "node_modules" || queue.length === LIMITS.folders) continue;
      queue.push({ name: within(child), depth: depth + 1 });
    }
  }
  return contents;
}
