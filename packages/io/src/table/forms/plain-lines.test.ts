import { seededRandom } from "@lpfold/core/internal";
import { expect, test } from "vitest";
import { readTable } from "../../../test/helpers.js";

const NAMES = Array.from({ length: 40 }, (_, j) => `x${j}`);
const LP = `Minimize\n ${NAMES.join(" + ")}\nSubject To\nEnd`;

test("lines of any mix of cells give the numbers that the language gives", async () => {
  const random = seededRandom(1);
  const digits = (count) => Array.from({ length: count }, () => random.below(10)).join("");
  const kinds = [
    () => `${random.normal() * 10 ** (random.below(24) - 12)}`,
    () => `-${digits(1 + random.below(12))}.${digits(random.below(14))}`,
    () => `0.${"0".repeat(random.below(9))}${digits(17)}`,
    // Halfway between two doubles, and just beside it.
    () => `${2 ** 52 + random.below(1e6)}.${["5", "49", "51"][random.below(3)]}`,
    () => ["-0", "inf", '"7.5"', "+.5", " 3 "][random.below(5)],
  ];
  const rows = Array.from({ length: 1500 }, () => {
    const [kind, density] = [kinds[random.below(kinds.length)], random.uniform()];
    return NAMES.map(() => (random.uniform() < density ? kind() : ""));
  });
  const lines = rows.map((row, i) => `${row.join()},"r, ${i}"${i % 2 ? "\r" : ""}\n`);
  const header = `${NAMES.map((name) => `ub:${name}`).join()},id\n`;
  const { instances } = await readTable(header + lines.join(""), {}, LP);
  const valueOf = (cell) =>
    /^(inf)?$/.test(cell) ? Infinity : Number(cell.replaceAll('"', "")) + 0;
  expect(instances.map(({ id, values }) => [id, ...values])).toEqual(
    rows.map((row, i) => [`r, ${i}`, ...row.map(valueOf)]),
  );
});

test("two tables can be read by turns", async () => {
  const tableOf = (shift) =>
    `ub:x0\n${Array.from({ length: 600 }, (_, k) => `${k + shift}\n`).join("")}`;
  const opened = await Promise.all([0, 0.5].map((shift) => readTable(tableOf(shift), {}, LP)));
  const iterators = opened.map(({ source }) => source[Symbol.asyncIterator]());
  const found = [[], []];
  for (let turn = 0; turn < 6; turn++)
    found[turn % 2].push(...(await iterators[turn % 2].next()).value);
  expect(found).toEqual(opened.map(({ instances }) => instances));
});
