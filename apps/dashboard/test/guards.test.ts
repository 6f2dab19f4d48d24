import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createGuard } from "../src/http/guard.js";
import { feedFiles, feedLp, openDashboard, startDashboard } from "./support.js";

const TOKEN = "a-token-for-the-tests";
const dashboard = await openDashboard();
const locked = await openDashboard({ token: TOKEN });
const { get, post, upload, dir, outside } = dashboard;

test.each([
  [{ host: "localhost:9000" }, 200],
  [{ host: "other.example" }, 403],
  [{ host: "127.0.0.1.other.example" }, 403],
  [{ origin: "http://other.example" }, 403],
  [{ origin: "http://127.0.0.1:1" }, 403],
  [{ origin: "null" }, 403],
  [{ "sec-fetch-site": "cross-site" }, 403],
])("a request with the headers %j gets %i", async (headers, status) => {
  expect((await get("/api/models", headers)).status).toBe(status);
});

test("a token guards the data but not the page", async () => {
  const statusWith = async (authorization) =>
    (await locked.get("/api/models", { authorization })).status;
  expect(await Promise.all(["", "Bearer wrong", `Bearer ${TOKEN}`].map(statusWith))).toEqual([
    401, 401, 200,
  ]);
  expect((await locked.post("/api/solve", {})).status).toBe(401);
  expect((await locked.get("/%61pi/models")).status).toBe(401);
  expect((await locked.get("/")).headers["content-security-policy"]).toContain(
    "default-src 'self'",
  );
});

test("beyond loopback, a server answers to addresses and its own name only", () => {
  const guard = createGuard("plans.example", TOKEN);
  const ask = (host) => () => guard({ host, authorization: `Bearer ${TOKEN}` }, "private");
  expect(ask("plans.example:8377")).not.toThrow();
  expect(ask("[2001:db8::1]:8377")).not.toThrow();
  expect(ask("other.example")).toThrow("Host");
});

test("bad options are refused before anything listens", async () => {
  await expect(startDashboard({ dir, host: "0.0.0.0" })).rejects.toThrow("needs a token");
  await expect(startDashboard({ dir, token: "short" })).rejects.toThrow("at least 16");
  const port = Number(new URL(dashboard.address()).port);
  await expect(startDashboard({ dir, port })).rejects.toThrow("the port is in use");
});

test("nothing outside the folder is read, by path or by link", async () => {
  dashboard.save("../private", { ...feedFiles(), "m.lpfold": "private" });
  dashboard.save("linked-file", { "note.txt": "" });
  symlinkSync(join(outside, "private"), join(dir, "linked"));
  symlinkSync(join(outside, "private", "base.lp"), join(dir, "linked-file", "base.lp"));
  symlinkSync(join(outside, "private", "m.lpfold"), join(dir, "linked-file", "m.lpfold"));
  for (const family of ["../private", join(outside, "private"), "linked", "linked-file"]) {
    const model = `${family}/m.lpfold`;
    const replies = await Promise.all([
      get(`/api/family?name=${encodeURIComponent(family)}`),
      get(`/api/model/file?name=${encodeURIComponent(model)}`),
      post("/api/runs", { kind: "learn", family, training: 5 }),
      post("/api/solve", { model, instance: {} }),
    ]);
    expect(replies.map(({ status }) => status)).toEqual([404, 404, 404, 404]);
  }
  expect((await get("/api/overview")).json).toMatchObject({ families: [], models: [], runs: [] });
});

test.each([
  ["../up", { "a.lp": feedLp(2) }, "a family's name"],
  ["up", { "../a.lp": feedLp(2) }, "cannot be the name of a file"],
  ["up", { "notes.doc": "" }, "notes.doc: give .mps"],
  ["up", { "hours.csv": "id\n1\n" }, "at least one .mps or .lp"],
  ["up", { "a.lp": feedLp(2), "b.lp": feedLp(3), "hours.csv": "" }, "one base LP"],
  ["up", { "a.lp": feedLp(2), "hours.csv": "id,rhs:need\n1,2\n2,lots\n" }, /^hours\.csv, line 3/],
])("bad upload %# is refused, and leaves nothing", async (name, files, cause) => {
  const { status, json } = await upload(name, files);
  expect([status, json.error]).toEqual([400, expect.stringMatching(cause)]);
  expect([dir, outside].some((folder) => existsSync(join(folder, "up")))).toBe(false);
  const staging = join(dir, ".lpfold", "staging");
  expect(existsSync(staging) ? readdirSync(staging) : []).toEqual([]);
});

test("an upload never replaces a family", async () => {
  expect((await upload("feed", feedFiles())).status).toBe(201);
  expect((await upload("feed", { "a.lp": feedLp(2) })).status).toBe(409);
  expect((await get("/api/family?name=feed")).json.report.instances).toBe(30);
});

test("bodies that are too large or malformed are refused", async () => {
  const announced = (bytes) => ({ "content-length": bytes, connection: "close" });
  const replies = await Promise.all([
    post("/api/families", "", announced(2 ** 27 + 1)),
    post("/api/solve", "", announced(2 ** 24 + 1)),
    post("/api/runs", " ".repeat(2 ** 16 + 1), { "transfer-encoding": "chunked" }),
    post("/api/runs", "{"),
    post("/api/runs", { kind: "learn", family: "feed", training: -1 }),
    post("/api/families", "plain text"),
  ]);
  expect(replies.map(({ status, json }) => `${status} ${json.error}`)).toEqual([
    "413 the request is too large: the limit is 128 MiB",
    "413 the request is too large: the limit is 16 MiB",
    "413 the request is too large: the limit is 64 KiB",
    expect.stringMatching(/^400 this is not JSON/),
    expect.stringMatching(/^400 training: /),
    expect.stringMatching(/^400 an upload is a multipart form/),
  ]);
});

test("a file's name stays text in a header", async () => {
  dashboard.save("odd", { 'a"\r\nx: é.lpfold': "bytes" });
  const { headers } = await get(
    `/api/model/file?name=${encodeURIComponent('odd/a"\r\nx: é.lpfold')}`,
  );
  expect(headers["content-disposition"]).toBe('attachment; filename="a_x_.lpfold"');
});
