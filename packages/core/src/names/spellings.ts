// How modelling tools change a name when they write an LP file. Each rule is applied forwards, to
// what the user wrote, so `x[-1]` can never be taken for `x[1]`.

const pyomo = (name: string): string =>
  name
    .replace(/[[{]/g, "(")
    .replace(/[\]}]/g, ")")
    .replace(/[^\w()]/gu, "_");

const pulp = (name: string): string => name.replace(/[-+[\] >/]/g, "_");

/** `LpVariable.dicts` joins its keys to the name, and prints a tuple of keys as Python does. */
function pulpDicts(name: string): string[] {
  const [, stem, inside] = /^([^[]+)\[(.+)\]$/s.exec(name) ?? [];
  if (inside === undefined) return [];
  const keys = inside.replace(/^\((.*)\)$/s, "$1").split(/,|\]\[/);
  const tuple = keys.map((key) => (/^-?[\d.]+$/.test(key) ? key : `'${key}'`)).join(", ");
  return [[stem, ...keys].join("_"), ...(keys.length > 1 ? [`${stem}_(${tuple})`] : [])].map(pulp);
}

/** The names that Pyomo, PuLP, JuMP or GLPK may have written for this one. */
export function spellingsOf(name: string): string[] {
  if (/^\w*$/.test(name)) return [name];
  // Python code quotes its keys and spaces them out, but a component's name does neither.
  const tight = name.replace(/,\s+/g, ",").replace(/['"]/g, "");
  const jump = tight.replace(/[[\], ]/g, "_");
  const glpk = tight.replace(/\[/g, "(").replace(/\]/g, ")").replace(/-/g, "~").replace(/ /g, "_");
  return [...new Set([pyomo(name), pyomo(tight), pulp(name), ...pulpDicts(tight), jump, glpk])];
}

/** Pyomo marks a row's name with its kind, and writes a ranged row as two: lower, then upper. */
export function rowSpellingsOf(name: string): string[][] {
  return spellingsOf(name).flatMap((each) => [
    [each],
    [`c_e_${each}_`],
    [`c_l_${each}_`],
    [`c_u_${each}_`],
    [`r_l_${each}_`, `r_u_${each}_`],
  ]);
}
