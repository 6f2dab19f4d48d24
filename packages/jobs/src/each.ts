import type { Executor } from "./executor.js";
import type { Wakeup } from "./wakeup.js";

/** The positions of the items that have not been begun, by group. */
export class Backlog {
  private readonly groups = new Map<string, number[]>();
  private readonly begun = new Set<string>();

  constructor(groups: readonly string[]) {
    for (const [position, group] of groups.entries()) {
      const positions = this.groups.get(group) ?? [];
      positions.push(position);
      this.groups.set(group, positions);
    }
  }

  /** From the last group, else from one that nobody has begun, else from the longest. */
  next(last?: string): { position: number; group: string } | undefined {
    const open = [...this.groups].filter(([, positions]) => positions.length > 0);
    if (open.length === 0) return undefined;
    const [group, positions] =
      open.find(([name]) => name === last) ??
      open.find(([name]) => !this.begun.has(name)) ??
      open.reduce((most, other) => (other[1].length > most[1].length ? other : most));
    this.begun.add(group);
    return { position: positions.shift() as number, group };
  }
}

/** Keeps each executor supplied with one item a run, and gives the results as they come. */
export async function* eachRun<Item, Result>(
  items: readonly Item[],
  executors: readonly Pick<Executor<Item, Result>, "capacity" | "run">[],
  wakeup: Wakeup,
  groupOf: (item: Item) => string = () => "",
): AsyncGenerator<[number, Result]> {
  const backlog = new Backlog(items.map(groupOf));
  const lanes = executors.map((executor) => ({
    executor,
    away: 0,
    group: undefined as string | undefined,
  }));
  const finished: [number, Result][] = [];

  function supply(lane: (typeof lanes)[number]): void {
    while (lane.away < lane.executor.capacity) {
      const next = backlog.next(lane.group);
      if (!next) return;
      lane.group = next.group;
      lane.away++;
      lane.executor.run([items[next.position]]).then(({ result }) => {
        lane.away--;
        finished.push([next.position, result]);
        wakeup.notify();
      }, wakeup.fail);
    }
  }

  for (let given = 0; given < items.length; ) {
    if (finished.length === 0) wakeup.check();
    lanes.forEach(supply);
    const ready = finished.splice(0);
    given += ready.length;
    if (ready.length > 0) yield* ready;
    else await wakeup.wait();
  }
}
