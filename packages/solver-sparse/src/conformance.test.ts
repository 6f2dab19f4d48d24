import { conformanceCases } from "@lpfold/core/conformance";
import { expect, test } from "vitest";
import { sparseSolver } from "./index.js";

test.each(conformanceCases)("$name", ({ run }) => {
  expect(() => run(sparseSolver)).not.toThrow();
});
