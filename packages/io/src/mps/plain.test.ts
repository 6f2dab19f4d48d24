import { seededRandom } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { read } from "../../test/helpers.js";
import { DEFAULT_LIMITS } from "../options.js";
import { readPlainBody } from "./plain.js";

const BODY = ` N cost
 L cap
 G need
 E bal
 E bål
COLUMNS
 x bal 1 cost 2.5
 x cap -3e2 need 0
 y need 1.0000000000000002 cap 1D2
	z bål 1e-30\r
 w cost -.5
RHS
 R cap 4 cost -7
 R need -1e30 bal 2

RANGES
 S bal -1 cap 0.1
 S bål 3
BOUNDS
 UP B x 1e30
 MI B y
 UP B y -1
 FX B z +2
 FR B w
ENDATA`;
const WORDS = [
  ...new Set(BODY.split(/\s+/)),
  "",
  "\n",
  "\n ",
  "LO",
  "PL",
  "BV",
  "e",
  "1e20",
  "-inf",
  "1e",
  "*",
  "$",
  "'MARKER'",
];

/** The general reader's LP and warnings, or its error. The text is too short for the quick one. */
function general(body) {
  try {
    const { lp, warnings } = read(`NAME\nROWS\n${body}`);
    return { ...lp, warnings };
  } catch (error) {
    return error.message;
  }
}

test("whatever the quick reader takes, the general one reads alike and without a warning", () => {
  const random = seededRandom(1);
  const pick = (items) => items[random.below(items.length)];
  const mutations = [
    (parts, k) => parts.with(k, pick(WORDS)),
    (parts, k) => parts.with(k, `${parts[k]} ${pick(WORDS)}`),
    (parts, k) => parts.with(k, `${parts[k]}\n${pick(BODY.split("\n"))}`),
  ];
  const parts = BODY.split(/(\s+)/);
  const bodies = Array.from({ length: 2500 * (Number(process.env.LPFOLD_FUZZ) || 1) }, () =>
    pick(mutations)(parts, 2 * random.below(parts.length >> 1)).join(""),
  );
  const taken = [BODY, ...bodies].flatMap((body) => {
    const lp = readPlainBody(Buffer.from(body), DEFAULT_LIMITS);
    return lp ? [[body, { ...lp, name: "", sense: "min", warnings: [] }]] : [];
  });
  expect([taken[0][0], taken.length > 100]).toEqual([BODY, true]);
  for (const [body, lp] of taken) expect(lp, body).toEqual(general(body));
});

test("a long file keeps its name, sense and limits", () => {
  const text = `NAME plan\nOBJSENSE MAX\n${"* remark\n".repeat(500)}ROWS\n${BODY}`;
  expect(read(text).lp).toEqual({ ...read(`NAME\nROWS\n${BODY}`).lp, name: "plan", sense: "max" });
  expect(() => read(text, { limits: { columns: 3 } })).toThrow(/line 514: .*3 columns/);
});
