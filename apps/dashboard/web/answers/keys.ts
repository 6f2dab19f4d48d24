// A series has a key such as `value:oats`, and so has an axis.

/** The word for one series of each kind, and the title of their plot. */
export const KIND_WORDS: Record<string, readonly [one: string, many: string]> = {
  value: ["value", "Values"],
  dual: ["dual", "Duals"],
  reducedCost: ["reduced cost", "Reduced costs"],
  input: ["input", "Inputs"],
};

export const kindOf = (key: string): string => key.split(":")[0];

const PLAIN = new Map([
  ["position", "Instance"],
  ["id", "Time"],
  ["objective", "Objective"],
]);

export const nameOf = (key: string): string => PLAIN.get(key) ?? key.slice(key.indexOf(":") + 1);

export const isTime = (key: string): boolean => key === "id" || kindOf(key) === "label";

/** The series that holds a limit's price. */
export function priceOf(target: string): string {
  return `${["lb", "ub"].includes(kindOf(target)) ? "reducedCost" : "dual"}:${nameOf(target)}`;
}
