import { chosen, filesOf, gridFamily, loadFamily, referenceOf } from "../field/families.js";
import { type PeerOptions, warmHighsSeconds } from "../field/peers.js";
import { figure, table } from "../markdown.js";
import { replay } from "./replay.js";

/** `open` from nothing, with each instance's numbers given by name, over a year of hours. */
export async function benchOpen(
  options: PeerOptions & { readonly data?: string; readonly only?: string },
): Promise<string> {
  const { data, only } = options;
  if (!data) return "This part needs `--data`.";
  const rows: string[][] = [];
  for (const family of chosen([gridFamily(data, "texas"), gridFamily(data, "rts-hour")], only)) {
    const { template, scenarios } = await loadFamily(family);
    const reference = referenceOf(family);
    const steps = scenarios.map(({ values }, k) => ({
      problem: 0,
      solve: Object.fromEntries(template.inputs.map(({ name }, t) => [name, values[t]])),
      verdict: reference[k],
    }));
    const { base, parameters } = filesOf(family);
    const ours = replay({ sources: [base], options: { parameters }, steps }, 3);
    const peer = options.peers === false ? NaN : await warmHighsSeconds(family, options);
    rows.push([
      `\`${family.name}\``,
      figure(steps.length, 9),
      `${template.inputs.length}`,
      figure(peer),
      figure(ours.openSeconds),
      figure(ours.seconds),
      `**${figure(peer / (ours.openSeconds + ours.seconds))}×**`,
      `${ours.faults}`,
    ]);
  }
  const header = [
    "Family",
    "Instances",
    "Names in each",
    "Warm HiGHS, s",
    "`open`, s",
    "Solves, s",
    "Speed-up with both",
    "Unproved or wrong",
  ];
  return table(header, rows);
}
