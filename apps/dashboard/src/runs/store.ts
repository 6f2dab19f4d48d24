// Reads the runs in a folder: its run records, and the folders that `lpfold reproduce` wrote.
import { createHash } from "node:crypto";
import { readFile, rm, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import { HOME, homeFolder, inside } from "../folder/paths.js";
import { listFolder, scanFolder } from "../folder/scan.js";
import { stampOf } from "../folder/stamp.js";
import { faultOf, parseJson, Refusal } from "../refusal.js";
import type { RunSummary } from "../views.js";
import { type RunRecord, reproductionRecord, runRecord } from "./record.js";

const FOLDER_ID = "reproduce-";

/** Where a run is on disk, and how to read it. */
interface Stored {
  readonly id: string;
  readonly paths: readonly string[];
  readonly read: () => Promise<RunRecord>;
}

export function summaryOf({ result: { evaluation, answers }, ...rest }: RunRecord): RunSummary {
  const statuses = answers?.statuses ?? evaluation?.model.statuses;
  return { ...rest, statuses, speedup: evaluation?.speedup };
}

/** The server shows its own live runs from memory, so one that is unfinished on disk was cut short. */
async function readRecord(path: string, id: string): Promise<RunRecord> {
  const record = parseJson(await readFile(path, "utf8"), runRecord, path);
  const unfinished = record.state === "queued" || record.state === "running";
  return { ...record, id, state: unfinished ? "interrupted" : record.state };
}

async function storedRecords(root: string): Promise<Stored[]> {
  const folder = await inside(root, join(HOME, "runs")).catch(() => undefined);
  if (folder === undefined) return [];
  const names = (await listFolder(folder)).files.filter((name) => name.endsWith(".json"));
  return names.map((name) => {
    const [id, path] = [posix.basename(name, ".json"), join(folder, name)];
    return { id, paths: [path], read: () => readRecord(path, id) };
  });
}

/** The command writes records.jsonl last. Until then there is a file for each finished cell. */
async function storedReproduction(root: string, name: string): Promise<Stored[]> {
  const folder = join(root, name);
  const finished = (await listFolder(folder)).files.includes("records.jsonl");
  const paths = finished ? [join(folder, "records.jsonl")] : [];
  const [solver] = finished ? [] : (await listFolder(join(folder, "cells"))).folders;
  if (solver !== undefined) {
    const cells = join(folder, "cells", solver);
    const names = (await listFolder(cells)).files.filter((file) => /-k\d+-.*\.json$/.test(file));
    paths.push(...names.map((file) => join(cells, file)));
  }
  if (paths.length === 0) return [];
  const id = FOLDER_ID + createHash("sha256").update(name).digest("hex").slice(0, 12);
  const read = async (): Promise<RunRecord> => {
    const reproduction = [];
    for (const path of paths) {
      const lines = (await readFile(path, "utf8")).split("\n").slice(0, -1);
      reproduction.push(...lines.map((line) => parseJson(line, reproductionRecord, path)));
    }
    return {
      format: "lpfold-run",
      version: 1,
      id,
      kind: "reproduce",
      origin: "cli",
      state: finished ? "done" : "interrupted",
      created: (await stat(paths[0])).mtime.toISOString(),
      settings: { folder: name },
      result: { reproduction },
    };
  };
  return [{ id, paths, read }];
}

export class RunStore {
  private readonly root: string;
  /** A record may be megabytes long, so each is read once for the list: a summary, or a complaint. */
  private known = new Map<string, { stamp: string; summary: RunSummary | string }>();

  constructor(root: string) {
    this.root = root;
  }

  async list(reproductions: string[]): Promise<{ runs: RunSummary[]; unreadable: string[] }> {
    const known: typeof this.known = new Map();
    for (const { id, paths, read } of await this.stored(reproductions)) {
      const stamp = stampOf(paths);
      const old = this.known.get(id);
      const summary =
        old?.stamp === stamp
          ? old.summary
          : await read().then(summaryOf, (error: unknown) => faultOf(error, this.root).message);
      known.set(id, { stamp, summary });
    }
    this.known = known;
    const all = Array.from(known.values(), ({ summary }) => summary);
    return {
      runs: all.filter((each) => typeof each !== "string"),
      unreadable: all.filter((each) => typeof each === "string"),
    };
  }

  async read(id: string): Promise<RunRecord> {
    const folders = id.startsWith(FOLDER_ID) ? (await scanFolder(this.root)).reproductions : [];
    const found = (await this.stored(folders)).find((each) => each.id === id);
    if (!found) throw new Refusal(404, `there is no run "${id}"`);
    return found.read();
  }

  /** Removes the record and its answers: models and families stay. */
  async remove(id: string): Promise<void> {
    if (!(await storedRecords(this.root)).some((each) => each.id === id)) {
      throw new Refusal(404, `there is no run record "${id}"`);
    }
    const answers = join(await homeFolder(this.root, "answers"), id);
    await rm(answers, { recursive: true, force: true });
    await rm(join(await homeFolder(this.root, "runs"), `${id}.json`));
  }

  private async stored(reproductions: readonly string[]): Promise<Stored[]> {
    const folders = reproductions.map((name) => storedReproduction(this.root, name));
    return (await Promise.all([storedRecords(this.root), ...folders])).flat();
  }
}
