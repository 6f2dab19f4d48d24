import { dispatch } from "@lpfold/datasets";
import { createLp, instantiate } from "@lpfold/core";
import { pivotWork } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { blend } from "../../../test/support/blend.js";
import { loadHighs } from "./index.js";
import { Runtime } from "./runtime.js";
import { HighsSession } from "./session.js";

test("after an abort the module is replaced, and every session works again", async () => {
  const runtime = new Runtime({});
  await runtime.ready();
  const aborted = runtime.module;
  const [first, second] = [new HighsSession(runtime, {}), new HighsSession(runtime, {})];
  expect(second.solve(blend()).objective).toBe(10.5);

  const trap = {
    get cost() {
      throw new WebAssembly.RuntimeError("unreachable");
    },
  };
  const failure = first.solve(
    Object.defineProperties(blend(), Object.getOwnPropertyDescriptors(trap)),
  );
  expect(failure).toMatchObject({
    status: "failed",
    message: expect.stringMatching(/unreachable/),
  });
  expect(second.solve(blend()).status).toBe("failed");

  await runtime.ready();
  expect(runtime.module).not.toBe(aborted);
  const nothing = { costs: false, bounds: false, matrix: false };
  expect([first, second].map((session) => session.solve(blend(), nothing).objective)).toEqual([
    10.5, 10.5,
  ]);
});

test("a time limit holds for its own solve alone", async () => {
  const { template, scenarios } = dispatch({ count: 1, seed: 1 });
  const lp = instantiate(template, scenarios[0].values);
  const session = (await loadHighs()).open();
  expect(session.solve(lp, undefined, 0).status).toBe("limit");
  expect(session.solve(lp, undefined, 100).status).toBe("optimal");
  session.dispose();
});

test("a solve that loops without counting pivots ends, with no time limit given", async () => {
  // Cost, bounds, and the entries in a row and in two equal ones.
  const table = [
    [-8.147653311386108e-7, -Infinity, 350686.85127441294, 0, 159.45948586902065],
    [0.24695946139792305, 0, 0.7891561620495988, 0, -16777216],
    [2.62144e-5, 0, Infinity, 0, 4398046511104],
    [3.272782792912, 0, 0.1125339147826301, -4.76837158203125e-7, -134217728],
    [-0.09346371691210813, 0, Infinity, 1.8412671519243117e-8, -2097152],
    [
      -9992.02562142114, 0.00031564448592704016, 0.00031564448592704016, -0.000244140625,
      68719476736,
    ],
    [0.0001306816596482026, 0, 0, -3.1820567253262723e-12, 4096],
    [0, 0, 0, 0, -4931.572859778606],
    [-4.76837158203125e-7, 2097152000000000, 2097152002097152, 2.842170943040401e-14, 0],
    [64, 15625000, 15625000.015625, -3.814697265625e-6, 0],
  ];
  const termsOf = (k) =>
    Object.fromEntries(table.flatMap((line, j) => (line[k] ? [[`x${j}`, line[k]]] : [])));
  const repeated = { terms: termsOf(4), lower: 65724385.60759396, upper: 65724385.77534206 };
  const lp = createLp({
    sense: "max",
    columns: table.map(([cost, lower, upper], j) => ({ name: `x${j}`, cost, lower, upper })),
    rows: [
      { name: "a", terms: termsOf(3), lower: -1.0493346784652508e-7 },
      { name: "b", ...repeated },
      { name: "c", ...repeated },
    ],
  });
  const session = (await loadHighs()).open({ rays: true });
  session.setBasis(Uint8Array.of(2, 2, 1, 2, 0, 0, 0, 0, 0, 2, 1, 0, 1));
  expect(session.solve(lp, undefined, Infinity, 300 * pivotWork(lp)).status).toBe("limit");
  expect(session.solve(blend()).objective).toBe(10.5);
  session.dispose();
});
