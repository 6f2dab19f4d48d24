// Runs the Python client's own tests, against the built command line.
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const python = ["/usr/bin/python3", "python3"].find(
  (each) => spawnSync(each, ["-c", "import numpy, pandas, pulp"]).status === 0,
);

test.skipIf(!python)(
  `the Python client${python ? "" : " (skipped: NumPy, pandas or PuLP is not installed)"}`,
  () => {
    const options = { cwd: "clients/python", encoding: "utf8" };
    const { status, stderr } = spawnSync(python, ["-m", "unittest"], options);
    expect(status, stderr).toBe(0);
  },
);
