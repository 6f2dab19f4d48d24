import { type Converted, limitsOf, type MinMax, rowsOf } from "./converted.js";

type Keyed<T> = Iterable<readonly [unknown, T]> | Readonly<Partial<Record<string, T>>>;

/** A model of YALPS. It is maximised unless it says otherwise, and every variable is at least 0. */
export interface YalpsModel {
  readonly direction?: "maximize" | "minimize";
  readonly objective?: unknown;
  readonly constraints: Keyed<MinMax>;
  readonly variables: Keyed<Keyed<number>>;
  readonly integers?: boolean | Iterable<unknown>;
  readonly binaries?: boolean | Iterable<unknown>;
}

/** YALPS takes keys of any type, and we name rows and columns by their text. */
function entriesOf<T>(keyed: Keyed<T>): [string, T][] {
  const pairs = Symbol.iterator in keyed ? [...keyed] : (Object.entries(keyed) as [string, T][]);
  return pairs.map(([key, value]) => [String(key), value]);
}

export function fromYalps(model: YalpsModel): Converted {
  const variables = entriesOf(model.variables).map(
    ([name, coefficients]) => [name, new Map(entriesOf(coefficients))] as const,
  );
  const among = (listed: YalpsModel["integers"]): string[] => {
    const names = variables.map(([name]) => name);
    if (listed === true) return names;
    const set = new Set(Array.from(listed || [], String));
    return names.filter((name) => set.has(name));
  };
  const binaries = new Set(among(model.binaries));

  // A constraint that is listed twice must hold twice.
  const limits = new Map<string, { lower: number; upper: number }>();
  for (const [name, constraint] of entriesOf(model.constraints)) {
    const now = limitsOf(constraint);
    const { lower, upper } = limits.get(name) ?? now;
    limits.set(name, { lower: Math.max(lower, now.lower), upper: Math.min(upper, now.upper) });
  }
  const [objective] = model.objective === undefined ? [] : [model.objective].map(String);
  const columns = variables.map(([name, coefficients]) => ({
    name,
    cost: coefficients.get(objective),
    upper: binaries.has(name) ? 1 : Infinity,
  }));
  const sense = model.direction === "minimize" ? "min" : "max";
  return {
    spec: { sense, columns, rows: rowsOf(limits, variables) },
    integers: [...among(model.integers), ...binaries],
  };
}
