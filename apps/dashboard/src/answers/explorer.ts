import {
  type BindingLimit,
  KINDS,
  type Kind,
  LIMIT_GROUPS,
  type StoredInstance,
} from "./layout.js";
import { partsOf } from "./block.js";
import { distributionOf } from "./distribution.js";
import type { StoredAnswers } from "./reader.js";
import { formatSeries, keyOf, type Ranked, rankSeries, readSeries, timeAxesOf } from "./series.js";
import { isSmooth, poolLine, stretchSize, thinCloud } from "./thinning.js";
import type {
  ConflictingLimit,
  Found,
  InstanceRow,
  Line,
  PlotView,
  Point,
  Question,
  Replier,
  Summary,
} from "./views.js";

/** The page starts with this many values, and as many duals. */
const LIVELY = 2;
const LISTED_INPUTS = 200;
/** A row of the list of instances names this many limits of its conflict. */
const LISTED_LIMITS = 3;

const isUnproved = ({ status, proved }: StoredInstance): boolean =>
  !proved && (status === "infeasible" || status === "unbounded");

/** Matches text that holds the parts between the stars, in that order and in any letter case. */
function matcherOf(find: string): (text: string) => boolean {
  const parts = find.trim().toLowerCase().split("*");
  return (text) => {
    const lower = text.toLowerCase();
    let from = 0;
    return parts.every((part) => {
      const at = lower.indexOf(part, from);
      from = at + part.length;
      return at >= 0;
    });
  };
}

function search<Item>(
  all: readonly Item[],
  { find, most }: { find: string; most: number },
  textOf: (item: Item) => string,
): Found<Item> {
  const matches = matcherOf(find);
  const found = find === "" ? all : all.filter((item) => matches(textOf(item)));
  return { total: found.length, items: found.slice(0, most) };
}

function conflictsOf({ instances }: StoredAnswers): ConflictingLimit[] {
  const tally = new Map<string, { target: string; count: number; leading: number }>();
  for (const { conflict = [] } of instances) {
    for (const [rank, target] of conflict.entries()) {
      const limit = tally.get(target) ?? { target, count: 0, leading: 0 };
      tally.set(target, limit);
      limit.count++;
      if (rank === 0) limit.leading++;
    }
  }
  return [...tally.values()].sort((a, b) => b.leading - a.leading || b.count - a.count);
}

/** Answers the page's questions about one run. */
export class Explorer implements Replier {
  private readonly answers: StoredAnswers;
  private readonly ranked: Ranked[];
  private readonly times: Map<string, Float64Array>;
  private readonly conflicting: ConflictingLimit[];

  constructor(answers: StoredAnswers) {
    this.answers = answers;
    const kinds: Kind[] = [...KINDS.slice(1), "input"];
    const all = kinds.flatMap((kind) => rankSeries(answers, kind));
    this.ranked = all.sort((a, b) => Math.sign(b.movement) - Math.sign(a.movement));
    this.times = timeAxesOf(answers);
    this.conflicting = conflictsOf(answers);
  }

  summary(): Summary {
    const { instances, names, index, table } = this.answers;
    const statuses = new Map<string, number>();
    for (const { status } of instances) statuses.set(status, (statuses.get(status) ?? 0) + 1);
    const moving = (kind: Kind): Ranked[] =>
      this.ranked.filter((each) => each.kind === kind && each.movement > 0);
    // Two that move by the very same amount are most likely copies.
    const lively = (kind: Kind): Ranked[] =>
      moving(kind)
        .filter(({ movement }, k, all) => movement !== all[k - 1]?.movement)
        .slice(0, LIVELY);
    const limits = LIMIT_GROUPS.map((group) => [
      group,
      index.limits.filter((limit) => limit.group === group).length,
    ]);
    return {
      instances: instances.length,
      statuses: Object.fromEntries(statuses),
      unproved: instances.filter(isUnproved).length,
      ms: instances.reduce((sum, { ms }) => sum + (ms ?? 0), 0),
      bytes: index.blocks.reduce((sum, size) => sum + partsOf(size, table.width).end, 0),
      objective: distributionOf(instances),
      labels: names.labels,
      times: [...this.times.keys()],
      inputs: moving("input").slice(0, LISTED_INPUTS).map(keyOf),
      lively: [...lively("value"), ...lively("dual")].map(keyOf),
      limits: Object.fromEntries(limits) as Summary["limits"],
      conflicts: this.conflicting.length,
    };
  }

  series(question: Question<"series">): Found<string> {
    const name = question.find.trim();
    const exact = this.ranked.filter((each) => each.name === name);
    return search([...new Set([...exact, ...this.ranked])].map(keyOf), question, (key) => key);
  }

  limits(question: Question<"limits">): Found<BindingLimit> {
    const group = this.answers.index.limits.filter((limit) => limit.group === question.group);
    if (question.order === "price")
      group.sort((a, b) => Math.abs(b.meanPrice) - Math.abs(a.meanPrice));
    return search(group, question, ({ target }) => target);
  }

  conflicts(question: Question<"conflicts">): Found<ConflictingLimit> {
    return search(this.conflicting, question, ({ target }) => target);
  }

  instances(question: Question<"instances">): Found<InstanceRow> {
    const { instances } = this.answers;
    const { status, conflict, order } = question;
    const chosen = Array.from(instances.keys()).filter(
      (i) =>
        (status === undefined || instances[i].status === status) &&
        (conflict === undefined || instances[i].conflict?.includes(conflict)),
    );
    if (order !== "position") {
      const sign = order === "lowest" ? 1 : -1;
      const rank = (i: number): number => sign * (instances[i].objective ?? sign * Infinity);
      chosen.sort((a, b) => rank(a) - rank(b) || a - b);
    }
    const textOf = (i: number): string =>
      [instances[i].id, ...(instances[i].labels ?? [])].join(" ");
    const { total, items } = search(chosen, question, textOf);
    return { total, items: items.map((i) => this.rowOf(i)) };
  }

  async plot({ x: axis, y: keys, window }: Question<"plot">): Promise<PlotView> {
    const { instances } = this.answers;
    const x = this.times.get(axis) ?? (await readSeries(this.answers, axis));
    const [from, to] = window ?? [-Infinity, Infinity];
    const order = Array.from(x.keys())
      .filter((i) => Number.isFinite(x[i]) && x[i] >= from && x[i] <= to)
      .sort((a, b) => x[a] - x[b]);
    const ys: Float64Array[] = [];
    for (const key of keys) {
      const y = await readSeries(this.answers, key);
      ys.push(y.map((value) => (Number.isFinite(value) ? value : NaN)));
    }
    const joined = this.times.has(axis)
      ? order.every((i, k) => k === 0 || x[i] > x[order[k - 1]])
      : axis === "position" && this.isSequence(ys);
    const pointOf = (i: number, y = NaN): Point => ({
      position: i + 1,
      id: instances[i].id,
      x: x[i],
      y: Number.isNaN(y) ? null : y,
    });
    const pooled = joined ? stretchSize(order.length) : 1;
    const lines = ys.map((y, k): Line => {
      const pool = pooled > 1 ? poolLine(order, x, y) : undefined;
      const kept = pool?.extremes ?? (joined ? order : thinCloud(order, x, y));
      return {
        key: keys[k],
        points: kept.map((i) => pointOf(i, y[i])),
        stretches: pool?.stretches,
      };
    });
    const unsolved = order.filter((i) => typeof instances[i].objective !== "number");
    const missing = thinCloud(unsolved, x).map((i) => ({
      ...pointOf(i),
      status: instances[i].status,
    }));
    const whole = [x[order[0]], x[order[order.length - 1]]] as const;
    return { x: axis, window: window ?? whole, joined, pooled, lines, missing };
  }

  csv({ series }: Question<"csv">): Promise<string> {
    return formatSeries(this.answers, series);
  }

  /** The objective tells best, since a value may stay as it was only because a solver left it. */
  private isSequence(ys: readonly Float64Array[]): boolean {
    const objectives = Float64Array.from(this.answers.instances, (each) => each.objective ?? NaN);
    return isSmooth(objectives) && ys.some(isSmooth);
  }

  private rowOf(i: number): InstanceRow {
    const { id, labels = [], status, objective, conflict, message } = this.answers.instances[i];
    return {
      position: i + 1,
      id,
      labels,
      status,
      message,
      unproved: isUnproved(this.answers.instances[i]),
      objective: objective ?? null,
      conflict: conflict && { total: conflict.length, items: conflict.slice(0, LISTED_LIMITS) },
    };
  }
}
