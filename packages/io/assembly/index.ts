export { readLine } from "./csv";
export { buildMps } from "./mps/build";
export { countLines } from "./mps/fields";
export { mpsBytes, mpsLayout } from "./mps/layout";
export { scanMps } from "./mps/scan";

export function heapBase(): usize {
  return __heap_base;
}
