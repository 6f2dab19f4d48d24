import {
  type Family,
  InputError,
  type Lp,
  type Sense,
  type Target,
  targetName,
} from "@lpfold/core";
import {
  applySlotMap,
  packNumbers,
  rhsSideOf,
  slotMapOf,
  slotsOf,
  targetOfSlot,
} from "@lpfold/core/internal";
import type { Method } from "@lpfold/learners";
import { finiteOrNull } from "./finite.js";

/** Spreads that agree to this many digits are tied, and the wider range comes first. */
const SPREAD_DIGITS = 3;

/** The kinds of number in an LP. */
export type NumberKind = "cost" | "bound" | "rhs" | "coef" | "constant";

/** A number that varies. `spread` is its range over its largest size: 1 if an end is infinite. */
export interface Mover {
  /** As in a scenario table, such as `rhs:demand`. */
  readonly target: string;
  readonly kind: NumberKind;
  /** Null for no limit. */
  readonly least: number | null;
  readonly most: number | null;
  readonly spread: number;
}

/** What varies across a family, as plain JSON. */
export interface FamilyReport {
  readonly instances: number;
  /** How many of the inputs are parameters, which each move several numbers. */
  readonly parameters: number;
  readonly sense: Sense;
  readonly rows: number;
  readonly columns: number;
  /** The rows that are equalities in every instance. */
  readonly equalities: number;
  /** The matrix entries that are not zero in some instance, and their share of the matrix. */
  readonly nonZeros: number;
  readonly density: number;
  /** The kinds that vary. `total` counts columns for costs and bounds, and rows for `rhs`. */
  readonly kinds: readonly {
    readonly kind: NumberKind;
    readonly varying: number;
    readonly total: number;
    readonly medianSpread: number;
    readonly maxSpread: number;
  }[];
  /** The numbers with the largest spread. */
  readonly movers: readonly Mover[];
  /** Equality rows and fixed columns whose value or entries vary. */
  readonly varyingEqualities: number;
  /** `maybe` depends on more than what varies, and learning finds it out. */
  readonly learners: readonly {
    readonly methods: readonly Method[];
    readonly applies: "yes" | "maybe" | "no";
    readonly reason: string;
  }[];
}

const KIND_OF: Record<Target["kind"], NumberKind> = {
  cost: "cost",
  lb: "bound",
  ub: "bound",
  rhs: "rhs",
  rowlb: "rhs",
  rowub: "rhs",
  coef: "coef",
  constant: "constant",
};

/** Each slot's extremes, and for each column and then row whether its limits always coincide. */
interface Extremes {
  readonly least: Float64Array;
  readonly most: Float64Array;
  readonly fixed: readonly boolean[];
}

function extremesOf({ template, scenarios }: Family): Extremes {
  const slots = slotsOf(template.base);
  const map = slotMapOf(template);
  const numbers = packNumbers(template.base, slots);
  applySlotMap(map, scenarios[0].values, numbers);
  const [least, most] = [numbers.slice(), numbers.slice()];
  const variables = slots.upper - slots.lower;
  const isFixed = (v: number): boolean => numbers[slots.lower + v] === numbers[slots.upper + v];
  const fixed = Array.from({ length: variables }, (_, v) => isFixed(v));
  for (const { values } of scenarios) {
    applySlotMap(map, values, numbers);
    for (const slot of map.slot) {
      if (numbers[slot] < least[slot]) least[slot] = numbers[slot];
      if (numbers[slot] > most[slot]) most[slot] = numbers[slot];
      if (slot < slots.lower || slot >= slots.constant) continue;
      const v = (slot - slots.lower) % variables;
      fixed[v] &&= isFixed(v);
    }
  }
  return { least, most, fixed };
}

interface Varying {
  readonly target: Target;
  readonly least: number;
  readonly most: number;
  readonly spread: number;
}

/** The numbers that vary, by falling spread. A row counts once, as its right-hand side if it can. */
function varyingNumbers(base: Lp, { least, most }: Extremes): Varying[] {
  const { lower, upper } = slotsOf(base);
  const varies = (slot: number): boolean => least[slot] < most[slot];
  const found: Varying[] = [];
  for (let slot = 0; slot < least.length; slot++) {
    if (!varies(slot)) continue;
    let target = targetOfSlot(base, slot);
    if (target.kind === "rowlb" || target.kind === "rowub") {
      const isLower = target.kind === "rowlb";
      const other = slot + (isLower ? upper - lower : lower - upper);
      const isRhs = isLower === (rhsSideOf(base, target.row) === "lower");
      if (!isRhs && varies(other)) continue;
      if (isRhs && (varies(other) || !Number.isFinite(least[other]))) {
        target = { kind: "rhs", row: target.row };
      }
    }
    const ratio = (most[slot] - least[slot]) / Math.max(-least[slot], most[slot]);
    found.push({ target, least: least[slot], most: most[slot], spread: finiteOrNull(ratio) ?? 1 });
  }
  return found
    .map((each) => ({ each, tied: Number(each.spread.toPrecision(SPREAD_DIGITS)) }))
    .sort((a, b) => b.tied - a.tied || b.each.most - b.each.least - (a.each.most - a.each.least))
    .map(({ each }) => each);
}

/** The column or row that a limit or an entry belongs to, numbered columns first. */
function variableOf(target: Target, columns: number): number {
  if ("row" in target) return columns + target.row;
  return "column" in target ? target.column : 0;
}

function learnersFor(setVaries: boolean, equalitiesVary: boolean): FamilyReport["learners"] {
  const paper = ["pca", "sga", "colrand"] as const;
  const fixedSet = { applies: "yes", reason: "approximate; the feasible set is fixed" } as const;
  const commonPoint = "they need a point that is feasible in every instance";
  return [
    { methods: ["edges", "starts"], applies: "yes", reason: "exact, whatever varies" },
    equalitiesVary
      ? { methods: paper, applies: "no", reason: "they need equalities that do not vary" }
      : { methods: paper, ...(setVaries ? { applies: "maybe", reason: commonPoint } : fixedSet) },
    setVaries
      ? { methods: ["hull"], applies: "no", reason: "it needs a fixed feasible set" }
      : { methods: ["hull"], ...fixedSet },
  ];
}

/** Says what varies across a family, without solving anything. `movers` is how many to name. */
export function inspectFamily(
  family: Family,
  { movers = 10 }: { readonly movers?: number } = {},
): FamilyReport {
  if (family.scenarios.length === 0) throw new InputError("there are no instances to inspect");
  const { base, inputs } = family.template;
  const { rows, columns } = base.matrix;
  const extremes = extremesOf(family);
  const { least, most, fixed } = extremes;
  const varying = varyingNumbers(base, extremes);
  const { entries } = slotsOf(base);
  const nonZeros = least.subarray(entries).filter((low, p) => low || most[entries + p]).length;

  const totals = { cost: columns, bound: columns, rhs: rows, coef: nonZeros, constant: 1 };
  const kinds = (Object.keys(totals) as NumberKind[]).flatMap((kind) => {
    const own = varying.filter(({ target }) => KIND_OF[target.kind] === kind);
    if (own.length === 0) return [];
    const spreads = Float64Array.from(own, ({ spread }) => spread).sort();
    const owners = new Set(own.map(({ target }) => variableOf(target, columns)));
    return {
      kind,
      varying: kind === "coef" ? own.length : owners.size,
      total: totals[kind],
      medianSpread: spreads[own.length >> 1],
      maxSpread: spreads[own.length - 1],
    };
  });
  const reshaped = varying
    .filter(({ target }) => target.kind !== "cost" && target.kind !== "constant")
    .map(({ target }) => variableOf(target, columns));
  const varyingEqualities = new Set(reshaped.filter((v) => fixed[v])).size;
  return {
    instances: family.scenarios.length,
    parameters: inputs.filter((input) => "terms" in input).length,
    sense: base.sense,
    rows,
    columns,
    equalities: fixed.slice(columns).filter(Boolean).length,
    nonZeros,
    density: nonZeros / Math.max(1, rows * columns),
    kinds,
    movers: varying.slice(0, movers).map((each) => ({
      target: targetName(each.target, base),
      kind: KIND_OF[each.target.kind],
      least: finiteOrNull(each.least),
      most: finiteOrNull(each.most),
      spread: each.spread,
    })),
    varyingEqualities,
    learners: learnersFor(reshaped.length > 0, varyingEqualities > 0),
  };
}
