import { InputError, type Solvers } from "@lpfold/core";
import { Names } from "@lpfold/core/internal";
import { answerWithRetry } from "@lpfold/engine/answering";
import { summaryOf } from "@lpfold/engine/internal";
import {
  type Named,
  type NewColumn,
  type NewRow,
  type OpenOptions,
  open,
  type Problem,
  type ProblemSource,
} from "@lpfold/open";
import { answerBatch, type BatchRequest } from "./batch.js";
import { writeFrame } from "./frames.js";

type Kind = "row" | "column";

/** A frame's header. The frame's numbers go with `names`. */
export type Request =
  | { op: "open"; source: ProblemSource; options: OpenOptions }
  | { op: "solve"; names: string[]; explain: boolean | null }
  | ({ op: "solveMany" } & BatchRequest)
  | { op: "set"; names: string[] }
  | { op: "add"; kind: Kind; additions: (NewRow & NewColumn)[] }
  | { op: "remove"; kind: Kind; names: string[] }
  | { op: "find"; kind: Kind; name: string }
  | { op: "writeMps" | "saveModel"; path: string };

const ARRAYS = ["values", "duals", "reducedCosts", "ray"] as const;

const named = (names: readonly string[], numbers: Float64Array): Named =>
  Object.fromEntries(names.map((name, t) => [name, numbers[t]]));

/** The one problem of a client. Each request is answered before the next is read. */
export class Session {
  private readonly solvers: Solvers;
  private opened: Problem | undefined;
  /** Finds names as people write them, until rows or columns come or go. */
  private spellings: Names | undefined;

  constructor(solvers: Solvers) {
    this.solvers = solvers;
  }

  async answer(request: Request, numbers: Float64Array): Promise<void> {
    if (request.op !== "solve") return writeFrame((await this.perform(request, numbers)) ?? {});
    const changes = named(request.names, numbers);
    const options = { explain: request.explain ?? undefined };
    const answer = await answerWithRetry(() => this.problem.solve(changes, options), this.solvers);
    if ("fault" in answer) throw answer.fault;
    const lengths: Record<string, number> = {};
    const arrays: Float64Array[] = [];
    for (const name of ARRAYS) {
      const array = answer[name];
      if (!array) continue;
      lengths[name] = array.length;
      arrays.push(array);
    }
    writeFrame({ ...summaryOf(answer), arrays: lengths }, arrays);
  }

  private get problem(): Problem {
    if (!this.opened) throw new InputError("no problem is open");
    return this.opened;
  }

  private namesOf(kind: Kind): readonly string[] {
    return kind === "row" ? this.problem.rowNames : this.problem.columnNames;
  }

  /** Gives the header of the last reply, if that says anything. */
  private async perform(request: Request, numbers: Float64Array): Promise<object | void> {
    if (["open", "add", "remove"].includes(request.op)) this.spellings = undefined;
    switch (request.op) {
      case "open": {
        const problem = await open(request.source, { ...request.options, solvers: this.solvers });
        this.opened?.dispose();
        this.opened = problem;
        const { rowNames, columnNames, parameterNames } = problem;
        return { rowNames, columnNames, parameterNames };
      }
      case "solveMany":
        return answerBatch(this.problem, request, numbers);
      case "set":
        return this.problem.set(named(request.names, numbers));
      case "add":
        return this.problem[request.kind === "row" ? "addRow" : "addColumn"](request.additions);
      case "remove":
        this.problem[request.kind === "row" ? "removeRows" : "removeColumns"](request.names);
        return { names: this.namesOf(request.kind) };
      case "find": {
        this.spellings ??= new Names(this.problem.toLp());
        const positions = this.spellings[`${request.kind}s`].find(request.name);
        return { names: positions.map((position) => this.namesOf(request.kind)[position]) };
      }
      case "writeMps":
      case "saveModel":
        return this.problem[request.op](request.path);
      default:
        throw new InputError(`there is no request "${request.op}"`);
    }
  }
}
