import { readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createLp, createTemplate, familyOf, InputError, instantiate, type Lp } from "@lpfold/core";
import { rhsSideOf } from "@lpfold/core/internal";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import { expect, test } from "vitest";
import {
  decodeModel,
  encodeModel,
  formatMps,
  parseLp,
  readFamily,
  writeFamily,
} from "../src/index.js";
import { pack } from "../src/model-file/archive.js";
import { parseNumberText } from "../src/number.js";
import { Scanner } from "../src/table/forms/scanner.js";
import { BLEND, byName, drain, fixtures, folderWith, MODELS } from "./helpers.js";

const runs = (count: number) => ({
  seed: 5,
  numRuns: count * Number(process.env.LPFOLD_FUZZ ?? 1),
});
const number = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.double({ min: -1e19, max: 1e19, noNaN: true }),
);
const limits = fc
  .tuple(fc.oneof(number, fc.constant(-Infinity)), fc.oneof(number, fc.constant(Infinity)))
  .map(([a, b]) => ({ lower: Math.min(a, b), upper: Math.max(a, b) }));
const keywords = fc.constantFrom(
  "RHS",
  "OBJ",
  "ENDATA",
  "BOUND",
  "1e5",
  "$a",
  "*a",
  "N",
  "é",
  "MAX",
);
const nameLists = [/^[a-z0-9:;,"[\]=+-]{1,14}$/, /^[a-c][a-c ]{0,6}[a-c]$/].map((pattern) => {
  const names = fc.uniqueArray(fc.oneof(keywords, fc.stringMatching(pattern)), { maxLength: 5 });
  return fc.tuple(names, names);
});

const anyLp = fc
  .oneof(...nameLists)
  .chain(([columns, rows]) =>
    fc.record({
      sense: fc.constantFrom("min" as const, "max" as const),
      constant: number,
      columns: fc.tuple(
        ...columns.map((name) =>
          fc.tuple(number, limits).map(([cost, each]) => ({ name, cost, ...each })),
        ),
      ),
      rows: fc.tuple(
        ...rows.map((name) =>
          fc
            .tuple(fc.array(number, { maxLength: columns.length }), limits)
            .map(([values, each]) => ({
              name,
              terms: Object.fromEntries(values.map((value, j) => [columns[j], value])),
              ...each,
            })),
        ),
      ),
      sides: fc.tuple(...rows.map(() => fc.constantFrom("lower" as const, "upper" as const))),
    }),
  )
  .map(({ sides, ...spec }): Lp => ({ ...createLp(spec), rhsSide: sides }));

test("numbers are rounded as the language rounds them", () => {
  const spelling = fc.stringMatching(/^[+-]?\d{1,20}(\.\d{0,20})?(e[+-]?\d{1,3})?$/);
  fc.assert(
    fc.property(fc.oneof(spelling, number.map(String)), (text) => {
      expect(parseNumberText(text) + 0).toBe(Number(text) + 0);
    }),
    runs(3000),
  );
});

test("MPS reads back to the same LP, order and range sides", () => {
  const sides = (lp: Lp) =>
    lp.rowNames.map((_, i) => {
      const width = lp.rowUpper[i] - lp.rowLower[i];
      return width > 0 && width < Infinity && rhsSideOf(lp, i);
    });
  fc.assert(
    fc.property(anyLp, (lp) => {
      const back = parseLp(formatMps(lp));
      expect(byName(back)).toEqual(byName(lp));
      expect([back.columnNames, back.rowNames, sides(back)]).toEqual([
        lp.columnNames,
        lp.rowNames,
        sides(lp),
      ]);
    }),
    runs(500),
  );
});

test("a family reads back to the same instances", async () => {
  const path = folderWith();
  await fc.assert(
    fc.asyncProperty(anyLp, number, fc.boolean(), async (lp, shift, withParameter) => {
      const other = {
        ...lp,
        constant: shift,
        cost: lp.cost.toReversed(),
        columnUpper: lp.columnUpper.map(() => Infinity),
      };
      const terms = [{ target: { kind: "constant" as const }, coefficient: shift }];
      const family = withParameter
        ? {
            template: createTemplate(lp, [
              { name: 'a, "b"', terms },
              { name: "idle", terms: [] },
            ]),
            scenarios: [{ id: "#1", values: Float64Array.of(0.1, 2) }],
          }
        : familyOf([
            { id: " a;b", lp },
            { id: "=1", lp: other },
          ]);
      const back = await readFamily(await writeFamily(path(), family));
      const [got, wanted] = [back, family].map(({ template, scenarios }) =>
        scenarios.map(({ id, values }) => [id, byName(instantiate(template, values))]),
      );
      expect(got).toEqual(wanted);
    }),
    runs(60),
  );
});

test("the scanner reads what Papa Parse writes", () => {
  const cell = fc.stringMatching(/^[a1é,;" \n]{0,5}$/);
  const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(rows, fc.constantFrom(",", ";", "\t"), fc.boolean(), (cells, delimiter, quotes) => {
      const scanner = new Scanner(delimiter, 100);
      scanner.feed(Buffer.from(Papa.unparse(cells, { delimiter, quotes })), true);
      const found = [];
      while (scanner.next())
        found.push(Array.from({ length: scanner.count }, (_, k) => scanner.text(k)));
      expect(found).toEqual(cells);
    }),
    runs(1000),
  );
});

test("a table gives the same numbers with and without quotes", async () => {
  const path = folderWith({ "base.lp": BLEND });
  const cell = fc.oneof(number.map(String), fc.stringMatching(/^-?\d{1,12}(\.\d{0,12})?$/));
  const rows = fc.array(fc.tuple(cell, fc.constantFrom("a", "7", "a b"), cell), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      rows,
      fc.boolean(),
      fc.constantFrom("\n", "\r\n"),
      async (data, quotes, newline) => {
        const text = Papa.unparse([["cost:oats", "id", "rhs:need"], ...data], { quotes, newline });
        await writeFile(path("s.csv"), text + newline);
        const { instances } = await drain({ paths: [path("base.lp")], scenarios: path("s.csv") });
        const found = instances.map(
          (each) => "values" in each && [each.values[0] + 0, each.id, each.values[1] + 0],
        );
        expect(found).toEqual(
          data.map(([cost, id, rhs]) => [Number(cost) + 0, id, Number(rhs) + 0]),
        );
      },
    ),
    runs(100),
  );
});

const PIECES = [
  ..." \n\r\t\"',;:*$\\[]()<=>+-.e19\0\xff".split(""),
  "1e999",
  "inf",
  "End\n",
  "RHS\n",
  "st\n",
  "free",
  "\nBounds\n",
  "",
];
const mutated = (samples: Uint8Array[]) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...PIECES)), {
        minLength: 1,
        maxLength: 4,
      }),
    )
    .map(([sample, edits]) =>
      edits.reduce((bytes, [at, cut, piece]) => {
        const p = at % (bytes.length + 1);
        const rest = bytes.subarray(p + (cut > 5 ? 0 : cut));
        return Buffer.concat([bytes.subarray(0, p), Buffer.from(piece, "latin1"), rest]);
      }, sample),
    );

/** "fine" if the work gives numbers without NaN or is refused properly, and otherwise its fault. */
async function outcome(work: () => Promise<number[]> | number[]) {
  try {
    return (await work()).some(Number.isNaN) ? "NaN" : "fine";
  } catch (error) {
    return error instanceof InputError ? "fine" : error;
  }
}

test("a mutated MPS or LP file gives an LP or a typed error", async () => {
  const folder = join(fixtures, "inputs");
  const samples = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
  await fc.assert(
    fc.asyncProperty(mutated(samples), fc.boolean(), async (bytes, relax) => {
      const work = () => {
        const lp = parseLp(bytes, { relax });
        return [
          lp.cost,
          lp.columnLower,
          lp.columnUpper,
          lp.rowLower,
          lp.rowUpper,
          lp.matrix.value,
        ].flatMap((each) => [...each, lp.constant]);
      };
      expect(await outcome(work)).toBe("fine");
    }),
    runs(5000),
  );
});

test("a mutated table gives instances or a typed error", async () => {
  const tables = {
    "s.csv": 'id,cost:oats,load,"coef:cap:rye"\na,1.5,,3\n"b",2,1e3,-4\n',
    "p.csv": "parameter;target;coefficient\nload;rhs:need;0,5\nload;lb:rye;2\n",
  };
  const path = folderWith({ "base.lp": BLEND, ...tables });
  const options = { paths: [path("base.lp")], scenarios: path("s.csv"), parameters: path("p.csv") };
  for (const [name, text] of Object.entries(tables)) {
    await fc.assert(
      fc.asyncProperty(mutated([Buffer.from(text)]), async (bytes) => {
        await writeFile(path(name), bytes);
        const work = async () =>
          (await drain(options)).instances.flatMap((each) =>
            "values" in each ? [...each.values] : [],
          );
        expect(await outcome(work)).toBe("fine");
      }),
      runs(300),
    );
    await writeFile(path(name), text);
  }
});

test("a mutated model gives a model or a typed error, even with a good checksum", async () => {
  const files = Object.values(MODELS).map(encodeModel);
  const resealed = files.map((file) => {
    const { "manifest.json": manifest, ...arrays } = unzipSync(file);
    return mutated([manifest]).map((text) => pack(strFromU8(text), arrays));
  });
  const unsealed = mutated(files.map((file) => file.subarray(0, -5)));
  await fc.assert(
    fc.asyncProperty(fc.oneof(mutated(files), unsealed, ...resealed), async (bytes) => {
      expect(await outcome(() => [...decodeModel(bytes).mean])).toBe("fine");
    }),
    runs(1000),
  );
});
