import {
  createTemplate,
  type Input,
  InputError,
  instantiate,
  type Lp,
  type TargetParser,
  type Template,
  targetName,
  targetParser,
} from "@lpfold/core";
import { suggestName } from "@lpfold/core/internal";

/** Turns numbers given by name into input values, or into a whole LP if some are no inputs. */
export class NamedValues {
  private readonly template: Template;
  private readonly parse: TargetParser;
  private readonly positions = new Map<string, number>();

  constructor(template: Template) {
    this.template = template;
    this.parse = targetParser(template.base);
    template.inputs.forEach((input, position) => {
      if ("target" in input) this.positions.set(targetName(input.target, template.base), position);
    });
    template.inputs.forEach(({ name }, position) => this.positions.set(name, position));
  }

  resolve(named: Readonly<Record<string, number>>): Float64Array | Lp {
    const { base, inputs, defaults } = this.template;
    const values = defaults.slice();
    const extra: { input: Input; value: number }[] = [];
    for (const [name, value] of Object.entries(named)) {
      if (typeof value !== "number" || Number.isNaN(value)) {
        throw new InputError(
          `"${name}" must be a number, but is ${typeof value === "number" ? value : `of type ${typeof value}`}`,
        );
      }
      const target = this.positions.has(name) ? undefined : this.parse(name);
      const position = this.positions.get(target ? targetName(target, base) : name);
      if (position !== undefined) values[position] = value;
      else if (target) extra.push({ input: { name, target }, value });
      else {
        const advice = suggestName(name, [...this.positions.keys()]);
        throw new InputError(`"${name}" is neither an input nor a target such as rhs:ROW${advice}`);
      }
    }
    if (extra.length === 0) return values;
    const wider = createTemplate(base, [...inputs, ...extra.map(({ input }) => input)]);
    return instantiate(wider, [...values, ...extra.map(({ value }) => value)]);
  }
}
