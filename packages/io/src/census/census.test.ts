import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fixtures, folderWith } from "../../test/helpers.js";
import { parseLp } from "../index.js";
import { limitsOf } from "../options.js";
import { refuseLarge } from "./refuse-large.js";

const MPS = `NAME t
ROWS
 N obj
 L one
* a comment
 G two
 N free
 E three
COLUMNS
 x obj 1 one 1
 x two 0.0 free 2
 y one -1.5 three 2e0
 x three .5
 z two 3
RHS
 rhs one 1
ENDATA
`;
const LP = `\\* t *\\
Minimize
 obj: x + 2 y
Subject To
 one: x - 1.5 y <= 1
two:
 +0 x
 +3 z >= -2
 2e0 y + .5 x = 0
Bounds
 x <= 4
 1 <= y <= 2
End
`;
const FITS = { rows: 3, columns: 3, entries: 5 };

function isRead(content, limits) {
  try {
    return Boolean(parseLp(content, { limits, relax: true }));
  } catch {
    return false;
  }
}

test.each([
  ["MPS", MPS, [8, 14, 14]],
  ["LP", LP, [9, 8, 9]],
  ["LP with CRLF", LP.replaceAll("\n", "\r\n"), [9, 8, 9]],
  ["gzipped MPS", gzipSync(MPS), [8, 14, 14]],
])("a census of %s refuses at the line that passes a limit", async (_, content, lines) => {
  const path = folderWith({ f: content })("f");
  const census = (limits) => refuseLarge(path, limitsOf({ limits }), "f", 0);
  expect(isRead(content, FITS)).toBe(true);
  await census(FITS);
  for (const [t, [name, count]] of Object.entries(FITS).entries()) {
    const refusal = `f, line ${lines[t]}: too large: more than ${count - 1} ${name}`;
    expect(isRead(content, { [name]: count - 1 })).toBe(false);
    await expect(census({ [name]: count - 1 })).rejects.toThrow(refusal);
  }
});

test("a census refuses no sample file that just fits", async () => {
  const paths = readdirSync(fixtures, { recursive: true })
    .filter((name) => /\.(lp|mps)(\.gz)?$/.test(name))
    .map((name) => join(fixtures, name))
    .filter((path) => isRead(readFileSync(path)));
  expect(paths.length).toBeGreaterThan(20);
  for (const path of paths) {
    const content = readFileSync(path);
    const { rows, columns, value } = parseLp(content, { relax: true }).matrix;
    const limits = { rows: rows || 1, columns: columns || 1, entries: value.length || 1 };
    // The reader too counts entries before it adds up repeats.
    if (isRead(content, limits)) await refuseLarge(path, limitsOf({ limits }), path, 0);
  }
});
