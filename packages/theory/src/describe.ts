import type { Guarantees } from "./hold-out.js";

/** Twelve digits, which drops the rounding error of turning a share into a percentage. */
function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

function exactly(share: number): string {
  return `${tidy(100 * share)}%`;
}

/** A percentage to three digits. Bounds are rounded outwards, so that they stay true. */
function rounded(share: number, round: (x: number) => number): string {
  const [digits, exponent] = (100 * share).toExponential(11).split("e");
  const kept = round(tidy(100 * Number(digits)));
  return `${Number(`${kept}e${Number(exponent) - 2}`)}%`;
}

function describeQuantile({ instances, gapQuantile }: Guarantees): string {
  const { level, upper, needed } = gapQuantile;
  const share = `${exactly(level)} of instances`;
  if (upper !== null) return `at least ${share} have a gap of at most ${rounded(upper, Math.ceil)}`;
  const cause =
    instances < needed ? `that takes ${needed} held-out instances` : "too many gaps are infinite";
  return `no bound on the gap of ${share}: ${cause}`;
}

/** Lines to print: the assumption, then one for each guarantee. Proved optima have none on the gap. */
export function describeGuarantees(guarantees: Guarantees): string[] {
  const { instances, confidence, proved, meanGap, handOverShare } = guarantees;
  const seen = (share: number): string => `(observed ${rounded(share, Math.round)})`;
  const heldOut =
    instances === 1 ? "the 1 held-out instance" : `the ${instances} held-out instances`;
  const gaps = [
    `the mean gap, with each gap capped at ${exactly(meanGap.clip)}, is at most ` +
      `${rounded(meanGap.upper, Math.ceil)} ${seen(meanGap.observed)}`,
    describeQuantile(guarantees),
  ];
  return [
    `If ${heldOut} and future ones are independent draws from one distribution (i.i.d.), ` +
      `then with ${exactly(confidence)} confidence${proved ? "" : " each"}:`,
    ...(proved ? [] : gaps),
    `${rounded(handOverShare.lower, Math.floor)} to ${rounded(handOverShare.upper, Math.ceil)} ` +
      `of instances go to the full solver ${seen(handOverShare.observed)}`,
  ];
}
