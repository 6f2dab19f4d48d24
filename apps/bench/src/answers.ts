// Solves the year of texas in the dashboard, and times what the page then asks of it.
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { startDashboard } from "@lpfold/dashboard";
import { agrees, filesOf, gridFamily, referenceOf, verdictOf } from "./field/families.js";
import { figure, table } from "./markdown.js";

const POLL_MS = 50;

async function get(address: string, question: object = {}): Promise<Response> {
  const reply = await fetch(`${address}?q=${encodeURIComponent(JSON.stringify(question))}`);
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

const rowOf = (step: string, started: number, bytes: number): string[] => [
  step,
  figure(performance.now() - started),
  figure(bytes / 1024),
];

async function timed(step: string, address: string, question?: object): Promise<string[]> {
  const started = performance.now();
  let bytes = 0;
  for await (const piece of (await get(address, question)).body ?? []) {
    bytes += (piece as Uint8Array).length;
  }
  return rowOf(step, started, bytes);
}

/** Gives the run's path, and its row of the table. */
async function solveAll(address: string): Promise<[string, string[]]> {
  const started = performance.now();
  const body = JSON.stringify({ kind: "solve", family: "." });
  const reply = await fetch(`${address}/api/runs`, { method: "POST", body });
  const path = `/api/runs/${((await reply.json()) as { id: string }).id}`;
  while (!((await (await get(address + path)).json()) as { finished?: string }).finished) {
    await setTimeout(POLL_MS);
  }
  const [step, ms] = rowOf("Solve, and keep every value, dual and reduced cost", started, 0);
  const summary = await get(`${address}${path}/answers/summary`);
  const { bytes } = (await summary.json()) as { bytes: number };
  return [path, [step, ms, figure(bytes / 1024)]];
}

export async function benchAnswers({ data }: { data?: string }): Promise<string> {
  if (!data) return "Skipped, as it needs --data.";
  const texas = gridFamily(data, "texas");
  const dir = await mkdtemp(join(tmpdir(), "lpfold-answers-"));
  let server = await startDashboard({ dir });
  try {
    for (const file of Object.values(filesOf(texas)).flat()) {
      await copyFile(file, join(dir, basename(file)));
    }
    const [path, solving] = await solveAll(server.address);
    await server.close();
    server = await startDashboard({ dir });
    const [answers, records] = [
      `${server.address}${path}/answers`,
      `${server.address}${path}/records`,
    ];
    const rows = [solving, await timed("The summary, after a restart", `${answers}/summary`)];
    const { lively, inputs } = (await (await get(`${answers}/summary`)).json()) as Record<
      string,
      string[]
    >;
    rows.push(
      await timed("The objective along the year", `${answers}/plot`, {
        x: "position",
        y: ["objective"],
      }),
      await timed(`${lively.length} values and duals against a load`, `${answers}/plot`, {
        x: inputs[0],
        y: lively,
      }),
      await timed("Download the objectives as CSV", records),
      await timed("Download all values and duals as Parquet", records, {
        format: "parquet",
        content: "values",
      }),
    );
    const lines = (await (await get(records, { format: "jsonl" })).text()).split("\n");
    const verdicts = lines
      .slice(0, -1)
      .map((line) => verdictOf(JSON.parse(line) as Parameters<typeof verdictOf>[0]));
    const reference = referenceOf(texas);
    const right = reference.filter((each, i) => agrees(verdicts.at(i) ?? "lost", each)).length;
    const agreement = `${right} of ${reference.length} downloaded objectives agree with the reference.`;
    return `${table(["Step", "ms", "KiB kept or sent"], rows)}\n\n${agreement}`;
  } finally {
    await server.close();
    await rm(dir, { recursive: true, force: true });
  }
}
