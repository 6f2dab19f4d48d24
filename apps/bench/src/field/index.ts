import { chosen, fieldFamilies, referenceOf } from "./families.js";
import { runOurs } from "./ours.js";
import { hotClp, type PeerOptions, warmHighs } from "./peers.js";
import { type FieldResult, reportField, summarise } from "./report.js";

interface FieldOptions extends PeerOptions {
  readonly data?: string;
  readonly only?: string;
  readonly rounds: number;
}

/** Measures the workloads of `field/` beside warm HiGHS and hot CLP. A family's failure stops no other. */
export async function benchField(options: FieldOptions): Promise<string> {
  if (!options.data) return "Skipped, as it needs --data.";
  const withPeers = options.peers !== false;
  const results: FieldResult[] = [];
  const failures: string[] = [];
  for (const family of chosen(fieldFamilies(options.data), options.only)) {
    try {
      const result = {
        ...family,
        ...(await runOurs(family, options.rounds, withPeers)),
        reference: referenceOf(family),
        highs: withPeers ? await warmHighs(family, options) : null,
        clp: withPeers ? await hotClp(family, options) : null,
      };
      console.error(summarise(result));
      results.push(result);
    } catch (error) {
      console.error(error);
      failures.push(`**${family.name} failed**, and is left out.`);
      process.exitCode = 1;
    }
  }
  const report = results.length > 0 ? reportField(results) : "No family was measured.";
  return [...failures, report].join("\n\n");
}
