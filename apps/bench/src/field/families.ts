// The families that come as files with reference optima.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Family } from "@lpfold/core";
import { TOLERANCE } from "@lpfold/core/internal";
import { readFamily } from "@lpfold/io";

/** A folder with `base.mps.gz`, `scenarios.csv.gz`, `optimal.csv` and perhaps `parameters.csv`. */
export interface StoredFamily {
  readonly name: string;
  readonly home: string;
  /** How many instances at its start are for learning. The rest are tested. */
  readonly training: number;
}

export const GRID_TRAINING = { texas: 2000, "rts-hour": 2000, "rts-day": 240 };

/** The rows after the header, in a file that has no quotes. */
function rowsOf(file: string): string[][] {
  const [, ...lines] = readFileSync(file, "utf8").trim().split(/\r?\n/);
  return lines.map((line) => line.split(","));
}

export function fieldFamilies(data: string): StoredFamily[] {
  return rowsOf(join(data, "field", "splits.csv")).map(([name, training]) => ({
    name,
    home: join(data, "field", name),
    training: Number(training),
  }));
}

export function gridFamily(data: string, name: keyof typeof GRID_TRAINING): StoredFamily {
  return { name, home: join(data, "grid", name), training: GRID_TRAINING[name] };
}

/** Those that `--only` names, or all without it. */
export function chosen<Named extends { readonly name: string }>(
  families: readonly Named[],
  only: string | undefined,
): Named[] {
  const names = only?.toLowerCase().split(",");
  return families.filter(({ name }) => names?.includes(name.toLowerCase()) ?? true);
}

export function filesOf({ home }: StoredFamily): {
  base: string;
  scenarios: string;
  parameters?: string;
} {
  const parameters = join(home, "parameters.csv");
  return {
    base: join(home, "base.mps.gz"),
    scenarios: join(home, "scenarios.csv.gz"),
    parameters: existsSync(parameters) ? parameters : undefined,
  };
}

/** The family as the command line takes it. */
export function sourceWords(family: StoredFamily): string[] {
  const { base, scenarios, parameters } = filesOf(family);
  return [base, "--scenarios", scenarios, ...(parameters ? ["--parameters", parameters] : [])];
}

export function loadFamily(family: StoredFamily): Promise<Family> {
  const { base, ...tables } = filesOf(family);
  return readFamily({ paths: [base], ...tables });
}

/** An optimum, or a status such as `infeasible`. */
export type Verdict = number | string;

export function verdictOf(answer: { status: string; objective: number | null }): Verdict {
  return answer.status === "optimal" ? (answer.objective ?? NaN) : answer.status;
}

/** The reference's verdict on each instance. */
export function referenceOf({ home }: StoredFamily): Verdict[] {
  return rowsOf(join(home, "optimal.csv")).map(([, text]) =>
    Number.isNaN(Number(text)) ? text : Number(text),
  );
}

export function agrees(verdict: Verdict, reference: Verdict): boolean {
  if (typeof verdict === "string" || typeof reference === "string") return verdict === reference;
  return Math.abs(verdict - reference) <= TOLERANCE.promised * Math.max(1, Math.abs(reference));
}
