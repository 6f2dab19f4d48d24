// Why an instance has no optimum.
import type { ReactElement } from "react";
import type { Cell } from "../../src/views.js";
import { kindOf, nameOf } from "../answers/keys.js";
import { counted, figure } from "../format.js";
import { Card, Table } from "./basics.js";
import { Filtered } from "./lists.js";
import { Numbers } from "./Numbers.js";

const SIDES = new Map([
  ["lb", ["Column", "≥"]],
  ["ub", ["Column", "≤"]],
  ["rowlb", ["Row", "≥"]],
  ["rowub", ["Row", "≤"]],
]);

export function Conflict(props: {
  conflict: readonly string[];
  /** The number of each of those limits, if they are known. */
  limits?: readonly (Cell | null)[];
  ray?: Record<string, number>;
}): ReactElement {
  const { conflict, limits } = props;
  const ray = new Map(Object.entries(props.ray ?? {}));
  const rowOf = ([k, target]: [number, string]): (ReactElement | string)[] => {
    const [kind, sign] = SIDES.get(kindOf(target)) ?? ["Row", "="];
    const [name, limit] = [nameOf(target), limits?.[k] ?? "its limit"];
    return [
      <code key="limit">{target}</code>,
      `${kind} ${name} ${sign} ${typeof limit === "number" ? figure(limit, 9) : limit}`,
      kind === "Row" && ray.has(name) ? figure(ray.get(name), 4) : "",
    ];
  };
  return (
    <Card
      title="Limits in conflict"
      about={`${counted(conflict.length, "limit")} that cannot all hold, the weightiest first. The rows, added up with their multipliers, show the contradiction.`}
    >
      <Filtered
        label="Find a limit"
        items={[...conflict.entries()]}
        nameOf={([, target]) => target}
        step={10}
      >
        {(shown) => (
          <Table
            head={["Limit", "It asks", "Multiplier"]}
            numericFrom={2}
            rows={shown.map(rowOf)}
          />
        )}
      </Filtered>
    </Card>
  );
}

export function Direction({ ray }: { ray: Record<string, number> }): ReactElement {
  return (
    <Numbers
      title="The unbounded direction"
      about="Moving the columns in these proportions meets no limit, and improves the objective without end."
      kind="column"
      now={ray}
    />
  );
}
