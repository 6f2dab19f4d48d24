import type { ReactElement } from "react";
import { figure, sentence } from "../format.js";
import { Card, Table } from "./basics.js";
import { Filtered } from "./lists.js";

/** A change below this share of a number's size is rounding. */
const SAME = 1e-9;

export function changeOf(now: number, before: number | null | undefined): number {
  if (before === null || before === undefined) return 0;
  return Math.abs(now - before) > SAME * Math.max(1, Math.abs(now)) ? now - before : 0;
}

export const signed = (change: number): string => `${change > 0 ? "+" : ""}${figure(change, 7)}`;

/** Numbers by name: the largest changes since `before` first, then the largest numbers. */
export function Numbers(props: {
  title: string;
  about: string;
  kind: "row" | "column";
  now: Record<string, number>;
  before?: Record<string, number>;
}): ReactElement {
  const before = new Map(Object.entries(props.before ?? {}));
  const items = Object.entries(props.now)
    .map(([name, value]) => ({ name, value, change: changeOf(value, before.get(name)) }))
    .sort(
      (a, b) => Math.abs(b.change) - Math.abs(a.change) || Math.abs(b.value) - Math.abs(a.value),
    );
  const hasChanged = items.some(({ change }) => change !== 0);
  return (
    <Card title={props.title} about={props.about}>
      <Filtered label={`Find a ${props.kind}`} items={items} nameOf={({ name }) => name} step={10}>
        {(shown) => (
          <Table
            head={[sentence(props.kind), "Value", ...(hasChanged ? ["Change"] : [])]}
            rows={shown.map(({ name, value, change }) => [
              <code key="name">{name}</code>,
              figure(value, 7),
              ...(hasChanged ? [change ? signed(change) : ""] : []),
            ])}
          />
        )}
      </Filtered>
    </Card>
  );
}
