import {
  createTemplate,
  type Input,
  InputError,
  type Lp,
  type Model,
  StructureError,
  type Template,
  targetParser,
} from "@lpfold/core";
import { fitModel } from "@lpfold/engine";
import { openEditable } from "@lpfold/engine/editing";
import type { Host } from "./host.js";
import { type LpObject, toLp } from "./objects/to-lp.js";
import type { OpenOptions, ParameterTerms } from "./options.js";
import { OpenProblem, type Problem } from "./problem.js";
import { loadSolvers } from "./solvers.js";

/** A path, the text or bytes of an MPS or LP file, an LP as an object, or a template. */
export type ProblemSource = string | URL | Uint8Array | ArrayBuffer | LpObject | Template;

type Source = Pick<Template, "base" | "inputs">;

/** What an LP's text has, and a path has not. */
const TEXT = /[\r\n]|[<>]=/;

const isPath = (given: unknown): given is string | URL =>
  typeof given === "string" || given instanceof URL;

function inputsOf(parameters: ParameterTerms, base: Lp): Input[] {
  const parse = targetParser(base);
  return Object.entries(parameters).map(([name, moves]) => ({
    name,
    terms: Object.entries(moves).map(([text, coefficient]) => {
      const target = parse(text);
      if (target) return { target, coefficient };
      throw new InputError(`parameter "${name}": "${text}" is no target such as rhs:ROW`);
    }),
  }));
}

async function readSource(
  host: Host,
  source: ProblemSource,
  options: OpenOptions,
): Promise<Source> {
  const bare = (base: Lp): Source => ({ base, inputs: [] });
  if (source instanceof ArrayBuffer) return readSource(host, new Uint8Array(source), options);
  if (source instanceof Uint8Array || (typeof source === "string" && TEXT.test(source))) {
    return bare(host.parseLp(source, options));
  }
  if (isPath(source)) return bare(await host.readLp(source, options));
  if (typeof source !== "object" || source === null) {
    throw new InputError(`open needs a path, text or an LP, but got ${String(source)}`);
  }
  return "base" in source ? source : bare(toLp(source, options.relax ?? false));
}

async function readTemplate(
  host: Host,
  source: ProblemSource,
  options: OpenOptions,
): Promise<Template> {
  const { base, inputs } = await readSource(host, source, options);
  const { parameters = {} } = options;
  const more = isPath(parameters)
    ? await host.readParameters(parameters, base, options)
    : inputsOf(parameters, base);
  return createTemplate(base, [...inputs, ...more]);
}

async function readModel(host: Host, options: OpenOptions): Promise<Model | undefined> {
  const model =
    options.model instanceof ArrayBuffer ? new Uint8Array(options.model) : options.model;
  if (model instanceof Uint8Array)
    return (await import("@lpfold/io/model")).decodeModel(model, options);
  if (isPath(model)) return host.readModel(model, options);
  if (!model || model.structure) return model;
  throw new InputError("the option model must be a path, a model file's bytes, or a Model");
}

export async function openOn(
  host: Host,
  source: ProblemSource,
  options: OpenOptions,
): Promise<Problem> {
  const [solvers, template, stored] = await Promise.all([
    options.solvers ?? loadSolvers(options),
    readTemplate(host, source, options),
    readModel(host, options),
  ]);
  await solvers.full.ready();
  const model = stored && options.fitModel ? fitModel(stored, template.base) : stored;
  const { gap, approximate, timeLimit, memoryLimit, explain, learn = true } = options;
  const passed = { gap, approximate, timeLimit, memoryLimit, explain, learn };
  try {
    const engine = openEditable(template, { ...passed, solvers, model, reducedCosts: true });
    return new OpenProblem(engine, solvers, host);
  } catch (error) {
    if (!(error instanceof StructureError)) throw error;
    throw new StructureError(`${error.reason}; if the LP was edited, add { fitModel: true }`);
  }
}
