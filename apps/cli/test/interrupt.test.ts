import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { parseLines, workspace } from "./cli.js";

const { path, save, start } = workspace();
const SIZE = 8000;

/** A random packing LP. With no costs it is trivial, and with them a simplex needs minutes. */
beforeAll(() => {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const names = Array.from({ length: SIZE }, (_, k) => `x${k}`);
  const rows = names.map((own, k) => {
    const others = Array.from({ length: 9 }, () => names[Math.floor(random() * SIZE)]);
    const terms = [...new Set([own, ...others])].map((name) => `${1 + random()} ${name}`);
    return ` r${k}: ${terms.join(" + ")} <= 1\n`;
  });
  save("hard.lp", `Maximize\n z: 0 x0\nSubject To\n${rows.join("")}End\n`);
  const prices = names.map((name) => `price,cost:${name},1\n`);
  save("prices.csv", `parameter,target,coefficient\n${prices.join("")}`);
  save("price.csv", `id,price\neasy,0\n${"hard,1\n".repeat(20)}`);
});

test.each(["", " --no-learn"])(
  "Ctrl-C breaks off a long solve%s and loses nothing",
  async (flag) => {
    const source = "hard.lp --scenarios price.csv --parameters prices.csv";
    const { child, ended } = start(`solve ${source} --json --out easy.parquet${flag}`);
    await once(child.stdout, "data");
    await sleep(500);
    child.kill("SIGINT");
    const { signal, stdout, stderr } = await ended;
    expect([signal, stderr]).toEqual(["SIGINT", "Stopped after 1 instance.\n"]);
    expect(parseLines(stdout)).toMatchObject([{ id: "easy", objective: 0 }]);
    expect(readFileSync(path("easy.parquet"), "latin1")).toMatch(/^PAR1.*easy.*PAR1$/s);
  },
);
