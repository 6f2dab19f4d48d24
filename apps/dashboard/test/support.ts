// Starts the built server on loopback. Build it first: `npm test` does.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, vi } from "vitest";

const BUILT = new URL("../dist/index.js", import.meta.url).href;
export const { startDashboard } = await import(/* @vite-ignore */ BUILT);

/** Polling ends with the test's own time limit, so a slow machine fails nothing. */
export const PATIENTLY = { timeout: 110_000, interval: 25 };

/** Takes far longer than any test, so it is surely unfinished whenever a test looks. */
export const ENDLESS = {
  kind: "reproduce",
  datasets: ["packing", "maxflow", "mincostflow"],
  k: "all",
  training: 1000,
  test: 1000,
};

/** For 1.5 ≤ need ≤ 6.5 the optimum is 3·need − 1.5, at oats = 1.5. Above that there is none. */
export function feedLp(need, rye = 3) {
  return `Minimize\n cost: 2 oats + ${rye} rye\nSubject To\n need: oats + rye >= ${need}\n cap: oats <= 1.5\nBounds\n rye <= 5\nEnd\n`;
}

/** A family of `feedLp` in which the need is 2 plus the parameter `herd`. */
export function feedFiles(count = 30) {
  const rows = Array.from({ length: count }, (_, i) => `day-${i + 1},${(i % 10) / 4}\n`);
  return {
    "base.lp": feedLp(2),
    "scenarios.csv": `id,herd\n${rows.join("")}`,
    "parameters.csv": "parameter,target,coefficient\nherd,rhs:need,1\n",
  };
}

/** Hours of `feedLp`, in which rye is sometimes cheaper than oats and the need sometimes too large. */
export const FARM = {
  note: "=<img src=x onerror=alert(1)>",
  hour(i) {
    const time = new Date(Date.UTC(2026, 0, 1, i)).toISOString().slice(0, 16);
    const [need, rye] = [2.125 + ((7 * i) % 20) / 4, [3, 4, 1][i % 3]];
    if (need > 6.5) return { time, need, rye, objective: null, price: null };
    const oats = rye > 2 ? 1.5 : Math.max(0, need - 5);
    const price = rye < 2 && need > 5 ? 2 : rye;
    return { time, need, rye, objective: 2 * oats + rye * (need - oats), price };
  },
};

export function farmFiles(count) {
  const rows = Array.from({ length: count }, (_, i) => FARM.hour(i)).map(
    ({ time, need, rye }) => `${time},${FARM.note},${need},${rye}\n`,
  );
  return { "base.lp": feedLp(2), "scenarios.csv": `time,note,rhs:need,cost:rye\n${rows.join("")}` };
}

/** Node's own client, since `fetch` will not send a Host header of the caller's. */
export function call(address, method, path, body?, headers = {}) {
  return new Promise<{ status; headers; text; json }>((resolve, reject) => {
    const sent = request(address + path, { method, headers }, (reply) => {
      let text = "";
      reply.setEncoding("utf8").on("data", (part) => (text += part));
      reply.on("end", () => {
        const isJson = reply.headers["content-type"] === "application/json";
        const json = isJson ? JSON.parse(text) : undefined;
        resolve({ status: reply.statusCode, headers: reply.headers, text, json });
      });
    });
    sent.on("error", reject).end(typeof body === "object" ? JSON.stringify(body) : body);
  });
}

/** A dashboard that lasts for one test file. `outside` is the folder above its own. */
export async function openDashboard(options = {}) {
  const outside = mkdtempSync(join(tmpdir(), "lpfold-dashboard-"));
  const dir = join(outside, "work");
  let server = await startDashboard({ dir, ...options });
  afterAll(async () => {
    await server.close();
    rmSync(outside, { recursive: true, force: true });
  });
  const get = (path, headers?) => call(server.address, "GET", path, undefined, headers);
  const post = (path, body?, headers?) => call(server.address, "POST", path, body, headers);
  const record = async (id) => (await get(`/api/runs/${id}`)).json;
  const start = async (run) => (await post("/api/runs", run)).json.id;
  const ended = async (id) => {
    await vi.waitUntil(async () => (await record(id)).finished, PATIENTLY);
    return record(id);
  };
  return {
    dir,
    outside,
    get,
    post,
    record,
    start,
    ended,
    address: () => server.address,
    run: async (run) => ended(await start(run)),
    async restart() {
      await server.close();
      server = await startDashboard({ dir, ...options });
    },
    save: (folder, files: Record<string, string>) => {
      for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(dir, folder, name)), { recursive: true });
        writeFileSync(join(dir, folder, name), text);
      }
    },
    upload: async (name, files: Record<string, string | Uint8Array>, options = {}) => {
      const body = new FormData();
      body.set("options", JSON.stringify(options));
      body.set("name", name);
      for (const [file, text] of Object.entries(files))
        body.append("files", new File([text], file));
      const reply = await fetch(`${server.address}/api/families`, { method: "POST", body });
      return { status: reply.status, json: await reply.json() };
    },
  };
}
