import { BasisStatus } from "@lpfold/core";
import { seededRandom } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { Move } from "../load/move.js";
import { Lanes } from "./lanes.js";

test("a stored basis reads back as if it had been rewritten at every change of shape", () => {
  const random = seededRandom(1);
  let [columns, rows] = [80, 60];
  const lanes = new Lanes(columns + rows);
  const stored = [];
  for (let step = 0; step < 40; step++) {
    const basis = Uint8Array.from({ length: columns + rows }, () => random.below(BasisStatus.free));
    stored.push({ packed: lanes.pack(basis), basis });
    const edited = (first, count) => [
      ...Array.from({ length: count }, (_, k) => first + k).filter(() => random.below(70) > 0),
      ...Array(random.below(3)).fill(-1),
    ];
    const [newColumns, newRows] = [edited(0, columns), edited(columns, rows)];
    const from = Int32Array.from([...newColumns, ...newRows]);
    const move = new Move(from, newColumns.length, columns, rows);
    [columns, rows] = [newColumns.length, newRows.length];
    lanes.follow(move);
    for (const each of stored) {
      each.basis = move.statuses(each.basis);
      expect(lanes.unpack(each.packed).join("")).toBe(each.basis.join(""));
    }
  }
});
