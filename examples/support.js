import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Whether this module was run as a program, and not imported. */
export const isMain = (url) =>
  process.argv[1] !== undefined && realpathSync(process.argv[1]) === fileURLToPath(url);

/** Numbers between 0 and 1 that are the same in every run (Park and Miller's generator). */
export function seededRandom(seed) {
  let state = (seed * 2_654_435_761) % 2_147_483_647;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
