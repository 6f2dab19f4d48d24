// A plain record of what a problem should be, and random changes to it. It shares no code with
// the product's editing.
import { createLp } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";

/** Changes one number of `state`. `rhs:` is used only where its meaning is plain. */
export function change(state, name, value) {
  const [kind, first, second] = name.split(":");
  const [row, column] = [state.rows.get(first), state.columns.get(first)];
  if (name === "shift") state.shift = value;
  else if (kind === "constant") state.constant = value;
  else if (kind === "cost") column.cost = value;
  else if (kind === "lb") column.lower = value;
  else if (kind === "ub") column.upper = value;
  else if (kind === "fix") column.lower = column.upper = value;
  else if (kind === "off") row.off = value === 1;
  else if (kind === "rowlb") row.lower = value;
  else if (kind === "rowub") row.upper = value;
  else if (kind === "coef") row.terms[second] = value;
  else {
    if (row.lower > -Infinity) row.lower = value;
    if (row.upper < Infinity) row.upper = value;
  }
}

/** The parameter `shift` moves these, for as long as their rows and columns last. */
export const SHIFT = { "cost:x0": 0.5, "coef:r1:x2": 0.25, "cost:x3": -1 };

export function lpOf(state) {
  const { sense, constant, rows, columns, shift, moved } = structuredClone(state);
  for (const [name, weight] of Object.entries(moved)) {
    const [kind, first, second] = name.split(":");
    if (kind === "cost") columns.get(first).cost += weight * shift;
    else rows.get(first).terms[second] = (rows.get(first).terms[second] ?? 0) + weight * shift;
  }
  const open = { lower: -Infinity, upper: Infinity };
  return createLp({
    sense,
    constant,
    columns: [...columns.values()],
    rows: [...rows.values()].map((row) => (row.off ? { ...row, ...open } : row)),
  });
}

export class Mirror {
  constructor(seed) {
    this.random = seededRandom(seed);
    this.state = {
      sense: seed % 3 === 0 ? "max" : "min",
      constant: 0,
      shift: 0,
      moved: SHIFT,
      rows: new Map(),
      columns: new Map(),
    };
    for (let j = 0; j < 6 + (seed % 9); j++) this.addColumn(`x${j}`);
    for (let i = 0; i < 3 + (seed % 5); i++) this.addRow(`r${i}`);
  }

  /** Whole numbers make ties and degenerate vertices common. */
  number(least, most) {
    const value = least + this.random.below(most - least + 1);
    return this.random.below(3) === 0 ? value + this.random.uniform() : value;
  }

  pick(items) {
    return items[this.random.below(items.length)];
  }

  some(kind, most) {
    const names = [...this.state[kind].keys()];
    const count = names.length === 0 ? 0 : 1 + this.random.below(most);
    return [...new Set(Array.from({ length: count }, () => this.pick(names)))];
  }

  /** Names come back after their removal. */
  freeName(kind) {
    for (let k = this.random.below(20); ; k++) {
      const name = `${kind === "rows" ? "r" : "x"}${k}`;
      if (!this.state[kind].has(name)) return name;
    }
  }

  terms(kind) {
    return Object.fromEntries(this.some(kind, 5).map((name) => [name, this.number(-2, 4)]));
  }

  addRow(name = this.freeName("rows")) {
    const [lower, upper] = [this.number(-6, 0), this.number(2, 15)];
    const limits = this.pick([{ lower }, { upper }, { upper }, { lower, upper }, {}]);
    const equal = this.random.below(9) === 0 ? { lower: 1, upper: 1 } : {};
    const row = { name, terms: this.terms("columns"), ...limits, ...equal };
    this.state.rows.set(name, { lower: -Infinity, upper: Infinity, ...structuredClone(row) });
    return row;
  }

  addColumn(name = this.freeName("columns")) {
    const limits = this.random.below(12) === 0 ? {} : { upper: this.number(1, 9) };
    const lower = this.pick([{}, {}, { lower: this.number(-4, 0) }]);
    const column = { name, cost: this.number(-5, 5), ...limits, ...lower };
    const terms = this.terms("rows");
    this.state.columns.set(name, { lower: 0, upper: Infinity, ...column });
    for (const [row, value] of Object.entries(terms)) this.state.rows.get(row).terms[name] = value;
    return { ...column, terms };
  }

  remove(kind) {
    const { state } = this;
    const names = this.some(kind, 3);
    for (const name of names) {
      state[kind].delete(name);
      for (const row of state.rows.values()) delete row.terms[name];
      const left = Object.entries(state.moved).filter(([each]) => !each.split(":").includes(name));
      state.moved = Object.fromEntries(left);
    }
    return names;
  }

  /** At most one change for each row and column, so their order does not matter. */
  changes() {
    const rare = (value, usual) => (this.random.below(6) === 0 ? value : usual);
    const ofColumn = (name) =>
      this.pick([
        [`cost:${name}`, this.number(-5, 5)],
        [`lb:${name}`, this.number(-4, 0)],
        [`ub:${name}`, rare(Infinity, this.number(1, 9))],
        rare([`fix:${name}`, this.number(0, 1)], ["shift", this.number(-3, 3)]),
      ]);
    const ofRow = (name) => {
      const { lower, upper } = this.state.rows.get(name);
      const isPlain = lower === upper || Number.isFinite(lower) !== Number.isFinite(upper);
      return this.pick([
        [`rowlb:${name}`, rare(-Infinity, this.number(-6, 1))],
        [`rowub:${name}`, rare(Infinity, this.number(2, 15))],
        [`off:${name}`, this.random.below(2)],
        isPlain ? [`rhs:${name}`, this.number(0, 3)] : ["constant:", this.number(-9, 9)],
        ...this.some("columns", 1).map((column) => [`coef:${name}:${column}`, this.number(-2, 4)]),
      ]);
    };
    return Object.fromEntries([
      ...this.some("columns", 3).map(ofColumn),
      ...this.some("rows", 3).map(ofRow),
    ]);
  }
}
