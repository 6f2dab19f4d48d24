/** Where in a user's input a fault lies. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  /** A place that is no line of text, such as `sheet "May", cell B4`. */
  readonly part?: string;
  readonly line?: number;
  readonly column?: number;
}

function describePlace({ file, part, line, column }: Place): string {
  const parts = [file, part, line && `line ${line}`, column && `column ${column}`].filter(Boolean);
  return parts.length > 0 ? `${parts.join(", ")}: ` : "";
}

/** The base of every error that lpfold throws on purpose. */
export class LpfoldError extends Error {
  override name: string = "LpfoldError";
}

/** Bad input or usage. The message starts with the place and gives the cause. */
export class InputError extends LpfoldError {
  override name: string = "InputError";
  readonly place: Place;
  /** The message without the place. */
  readonly reason: string;

  constructor(reason: string, place: Place = {}, options?: ErrorOptions) {
    super(describePlace(place) + reason, options);
    this.place = place;
    this.reason = reason;
  }
}

/** An LP whose rows or columns are not those of the family or the model. */
export class StructureError extends InputError {
  override name: string = "StructureError";
}

/** A family on which the chosen learner cannot work. The message says what to use instead. */
export class AssumptionError extends InputError {
  override name: string = "AssumptionError";
}

/** Throws an `InputError` unless an argument is a whole number within the limits. */
export function requireWhole(
  name: string,
  value: number,
  least: number,
  most: number = Number.MAX_SAFE_INTEGER,
): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const capped = value > most || most < Number.MAX_SAFE_INTEGER;
  const range = capped ? `from ${least} to ${most}` : `of at least ${least}`;
  throw new InputError(`${name} must be a whole number ${range}, not ${value}`);
}
