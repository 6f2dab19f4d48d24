import { Indices } from "./arrays";

/**
 * out = Σ weight[t]·(line index[t] of the block), where a line holds 16 single-precision numbers.
 * It scores 16 candidates at once against a sparse vector.
 */
export function combineLines(
  count: i32,
  index: Indices,
  weight: StaticArray<f32>,
  block: usize,
  out: usize,
): void {
  if (ASC_FEATURE_SIMD) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let t = 0; t < count; t++) {
      const line = block + ((<usize>index[t]) << 6);
      const factor = f32x4.splat(weight[t]);
      a = f32x4.add(a, f32x4.mul(factor, v128.load(line)));
      b = f32x4.add(b, f32x4.mul(factor, v128.load(line, 16)));
      c = f32x4.add(c, f32x4.mul(factor, v128.load(line, 32)));
      d = f32x4.add(d, f32x4.mul(factor, v128.load(line, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
    return;
  }
  for (let lane: usize = 0; lane < 64; lane += 4) {
    let sum: f32 = 0;
    for (let t = 0; t < count; t++)
      sum += weight[t] * load<f32>(block + ((<usize>index[t]) << 6) + lane);
    store<f32>(out + lane, sum);
  }
}
