import type { Lp } from "@lpfold/core";
import { type NewColumn, type NewRow, open, type OpenOptions, type Problem } from "@lpfold/open";
import { type Verdict, verdictOf } from "../field/families.js";

/** One call on one of a recording's problems. */
export type Step = { readonly problem: number } & (
  | { readonly solve: Readonly<Record<string, number>>; readonly verdict: Verdict }
  | { readonly addRow: NewRow }
  | { readonly addColumn: NewColumn }
  | { readonly removeRows: readonly string[] }
);

/** What a program did with its problems, each from its first solve on. */
export interface Recording<Source = Lp> {
  readonly sources: readonly Source[];
  readonly options?: OpenOptions;
  readonly steps: readonly Step[];
}

/** Runs a program with an `open` that takes notes. */
export async function record(program: (spy: typeof open) => Promise<unknown>): Promise<Recording> {
  const sources: Lp[] = [];
  const steps: Step[] = [];
  await program(async (source, options) => {
    const lp = await open(source, options);
    let problem = -1;
    const noting =
      (method: "addRow" | "addColumn" | "removeRows") =>
      (argument: never): void => {
        if (problem >= 0) steps.push({ problem, [method]: argument } as unknown as Step);
        lp[method](argument);
      };
    const spy: Partial<Problem> = {
      solve(changes = {}) {
        if (problem < 0) problem = sources.push(lp.toLp()) - 1;
        const answer = lp.solve(changes);
        steps.push({ problem, solve: changes, verdict: verdictOf(answer) } as Step);
        return answer;
      },
      addRow: noting("addRow"),
      addColumn: noting("addColumn"),
      removeRows: noting("removeRows"),
      dispose: () => lp.dispose(),
    };
    return spy as Problem;
  });
  return { sources, steps };
}
