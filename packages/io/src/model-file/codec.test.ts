import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@lpfold/core";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { BLEND, fixtures, folderWith, MODELS } from "../../test/helpers.js";
import { decodeModel, encodeModel, isModelFile, readModel, writeModel } from "../index.js";
import { pack } from "./archive.js";
import { encodeNpy } from "./npy.js";

vi.mock("node:fs/promises", async (original) => {
  const real = await original<typeof import("node:fs/promises")>();
  return { ...real, rename: vi.fn<typeof rename>(real.rename) };
});

const fixture = (kind: string) => join(fixtures, "models", `v1-${kind}.lpfold`);
const bytes = encodeModel(MODELS.edges);

test.each(Object.keys(MODELS))(
  "%s: a new file and the version-1 file both read back",
  async (kind) => {
    expect(decodeModel(encodeModel(MODELS[kind]))).toEqual(MODELS[kind]);
    expect(await readModel(fixture(kind))).toEqual(MODELS[kind]);
  },
);

const starts = {
  algorithm: "dual",
  work: 1234,
  varying: Int32Array.of(0, 10),
  usual: Float64Array.of(2, 4),
};
const SECOND = {
  shifted: {
    ...MODELS.edges,
    projection: { ...MODELS.edges.projection, start: "reference" },
    starts: { ...starts, rule: "shifted", shift: Int32Array.of(1, 2, 2, 4, 4) },
  },
  pool: {
    ...MODELS.none,
    method: "starts",
    starts: {
      ...starts,
      rule: "merit",
      pool: {
        bases: Uint8Array.of(1, 3, 0, 1, 2, 1, 1, 0, 0, 2),
        origin: Float64Array.of(2, 3),
        table: Float32Array.of(0.5, 0, -1, 2),
        offsets: Float64Array.of(7, 8),
      },
    },
  },
};

test.each(Object.keys(SECOND))(
  "%s: a new file and the version-2 file both read back",
  async (kind) => {
    expect(decodeModel(encodeModel(SECOND[kind]))).toEqual(SECOND[kind]);
    expect(await readModel(join(fixtures, "models", `v2-${kind}.lpfold`))).toEqual(SECOND[kind]);
  },
);

test.each([
  [{ shift: Int32Array.of(1, 2, 2, 4, 5) }, "shift must hold"],
  [{ varying: Int32Array.of(9, 10) }, "varying must name"],
  [{ varying: Int32Array.of(10, 10) }, "each once"],
  [{ usual: Float64Array.of(1, NaN) }, "usual holds"],
])("starts that do not fit the LP are refused (%#)", (fault, cause) => {
  const model = { ...SECOND.shifted, starts: { ...SECOND.shifted.starts, ...fault } };
  expect(() => encodeModel(model)).toThrow(cause);
});

test("the choice of the reduced solver is kept", () => {
  const model = { ...MODELS.edges, reducedSolver: "full" };
  expect(decodeModel(encodeModel(model))).toEqual(model);
});

test("every cut and every altered byte is refused", () => {
  for (let p = 0; p < bytes.length; p++) {
    expect(() => decodeModel(bytes.subarray(0, p))).toThrow(InputError);
    expect(() => decodeModel(bytes.with(p, bytes[p] ^ 1))).toThrow(InputError);
  }
});

/** A file with a good checksum and bad content. */
function forged(edit: (manifest: string) => string, arrays = {}) {
  const { "manifest.json": manifest, ...rest } = unzipSync(bytes);
  return pack(edit(strFromU8(manifest)), { ...rest, ...arrays });
}
const withArray = (name: string, array: Uint8Array) => forged(String, { [`${name}.npy`]: array });

test.each([
  [/cut off/, bytes.subarray(0, 300)],
  [/checksum does not match/, bytes.with(100, bytes[100] ^ 1)],
  [/altered/, zipSync(unzipSync(bytes))],
  [/not an lpfold model/, strToU8(BLEND)],
  [/not an lpfold model/, zipSync({ "manifest.json": strToU8("null") })],
  [/version 3, from a newer/, forged((text) => text.replace('"version":1', '"version":3'))],
  [
    /version 3, from a newer/,
    zipSync({ "manifest.json": strToU8('{"format":"lpfold-model","version":3}') }),
  ],
  [/occurs twice/, forged((text) => text.replace("Größe", "oats"))],
  [/training.skipped/, forged((text) => text.replace('"skipped":1', '"skipped":-1'))],
  [/mean must be/, withArray("mean", encodeNpy("<f8", [2], Float64Array.of(1, 2)))],
  [/not finite/, withArray("mean", encodeNpy("<f8", [3], Float64Array.of(1, 2, NaN)))],
  [/3 basic variables/, withArray("basis", encodeNpy("|u1", [5], Uint8Array.of(1, 1, 1, 0, 0)))],
  [/unknown status/, withArray("basis", encodeNpy("|u1", [5], Uint8Array.of(1, 1, 4, 0, 0)))],
  [/ascending/, withArray("kept", encodeNpy("<i4", [3], Int32Array.of(0, 2, 5)))],
])("the reason is %s (%#)", (reason, content) => {
  expect(() => decodeModel(content)).toThrow(reason);
});

test("sizes are checked before unpacking", () => {
  expect(() => decodeModel(bytes, { limits: { unpackedBytes: 50 } })).toThrow(/"unpackedBytes"/);
});

test("a model is told from an LP by content", async () => {
  const path = folderWith({ "a.lp": bytes, "b.lpfold": BLEND });
  const answers = await Promise.all(
    ["a.lp", "b.lpfold", "gone", ""].map((name) => isModelFile(path(name))),
  );
  expect(answers).toEqual([true, false, false, false]);
});

test("a failed write keeps the old model and leaves nothing behind", async () => {
  const path = folderWith({ m: bytes });
  await expect(
    writeModel(path("m"), { ...MODELS.hull, mean: new Float64Array(1) }),
  ).rejects.toThrow(/mean/);
  vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error("full"), { code: "ENOSPC" }));
  await expect(writeModel(path("m"), MODELS.hull)).rejects.toThrow(/disk is full/);
  expect(readdirSync(path())).toEqual(["m"]);
  expect(await readModel(path("m"))).toEqual(MODELS.edges);
});

test("writing follows a link and makes missing folders", async () => {
  const path = folderWith({ m: bytes });
  symlinkSync(path("m"), path("link"));
  await writeModel(path("link"), MODELS.hull);
  await writeModel(path("new/m"), MODELS.hull);
  expect(await readModel(path("m"))).toEqual(MODELS.hull);
  expect(readFileSync(path("new/m"))).toEqual(readFileSync(path("m")));
});

const hasNumpy = spawnSync("python3", ["-c", "import numpy"]).status === 0;

test.skipIf(!hasNumpy)(
  `NumPy opens a model${hasNumpy ? "" : " (skipped: it is not installed)"}`,
  () => {
    const path = folderWith({ m: encodeModel(MODELS.linear) });
    const script = `import json, sys, numpy
m = numpy.load(sys.argv[1])
print(json.dumps([m["directions"].tolist(), json.loads(m["manifest.json"])["method"]]))`;
    const { stdout } = spawnSync("python3", ["-c", script, path("m")], { encoding: "utf8" });
    expect(JSON.parse(stdout)).toEqual([
      [
        [0.6, 0.8, 0],
        [0, 0, -1],
      ],
      "pca",
    ]);
  },
);
