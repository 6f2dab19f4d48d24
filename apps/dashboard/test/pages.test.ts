// Drives the built page in Chromium, as a user would.
import { readFileSync } from "node:fs";
import { decodeModel } from "@lpfold/io";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchChromium, withChromium } from "../../../test/support/chromium.js";
import {
  ENDLESS,
  FARM,
  farmFiles,
  feedFiles,
  feedLp,
  openDashboard,
  PATIENTLY,
} from "./support.js";

const TOKEN = "a-token-for-the-tests";
const MARKUP = "<img src=x onerror=alert(1)>";
const dashboard = await openDashboard();
const fresh = await openDashboard({ token: TOKEN });

// The default reporter gives only the number of skipped tests.
if (!CHROMIUM) process.stderr.write(`${withChromium("The dashboard's end-to-end tests")}\n`);

describe.skipIf(!CHROMIUM)(withChromium("the dashboard in a browser"), () => {
  let browser;
  let page;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(PATIENTLY.timeout);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      const serious = ["error", "warning"].includes(message.type());
      // The browser also logs each refusal that a test asks for.
      if (serious && !message.text().startsWith("Failed to load resource"))
        faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(request.url());
    });
  });
  afterEach(() => {
    if (faults.length > 0) throw new Error(faults.splice(0).join("\n"));
  });
  afterAll(() => browser?.close());

  const open = (route) => page.goto(`${dashboard.address()}/#/${route}`);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (name) => page.getByLabel(name, { exact: true });
  const card = (name) => page.getByRole("region", { name, exact: true });
  const stat = (name) => page.getByRole("group", { name, exact: true }).locator("strong");
  const expectText = (locator, text) =>
    expect.poll(() => locator.innerText(), PATIENTLY).toContain(text);
  const expectPlots = async (...titles) => {
    for (const title of titles) {
      const svg = await card(title).locator("svg").innerHTML();
      expect(svg).toMatch(/<(path|rect|circle)/);
      expect(svg).not.toContain("NaN");
    }
  };
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
    return readFileSync(await file.path());
  };
  const upload = async (name, files: Record<string, string>) => {
    await open("add");
    await field("Files").setInputFiles(
      Object.entries(files).map(([file, text]) => ({
        name: file,
        mimeType: "text/plain",
        buffer: Buffer.from(text),
      })),
    );
    await field("Name of the family").fill(name);
    await button("Add family").click();
  };
  const openFixture = (name) => {
    const text = readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
    const { id } = JSON.parse(text);
    dashboard.save(".lpfold/runs", { [`${id}.json`]: text });
    return open(`run?id=${id}`);
  };
  const learnFeed = async (family) => {
    dashboard.save(family, feedFiles());
    return dashboard.run({ kind: "learn", family, training: 20, method: "edges" });
  };

  test("after the token, an empty folder gives a first result with one click", async () => {
    await page.goto(fresh.address());
    await field("Token").fill("wrong");
    await page.keyboard.press("Enter");
    await expectText(page.getByRole("alert"), "did not accept");
    await field("Token").fill(TOKEN);
    await page.keyboard.press("Enter");
    await button("Explore the answers of MaxFlow").click();
    await expectText(page.getByRole("group", { name: "Instances solved" }), "All proved optimal");
  });

  test("a bad file is refused by name and line, and the name stays text", async () => {
    await upload("bad", { [`${MARKUP}.lp`]: feedLp("1,5") });
    await expectText(page.getByRole("alert"), `${MARKUP}.lp, line 4`);
    expect(await page.locator("main img").count()).toBe(0);
  });

  test("upload, learn, plots and downloads, with 10,000 instances", async () => {
    await upload("herds", feedFiles(10_100));
    await expectText(stat("Instances"), "10,100");
    await expectText(card("The largest movers"), "rhs:need");
    await card("Learn a model").getByLabel("Training instances").fill("100");
    await field("Method").selectOption("edges");
    await button("Learn and evaluate").click();
    await expectText(
      page.getByRole("group", { name: "Answers proved" }),
      "All 10,000 proved optimal",
    );
    await expectPlots("Time along the instances");
    expect(await page.locator("*").count()).toBeLessThan(1500);

    expect(String(await download("Download CSV")).match(/^day-\d+,optimal,/gm)).toHaveLength(
      10_000,
    );
    expect(decodeModel(await download("Download model")).structure.columnNames).toEqual([
      "oats",
      "rye",
    ]);
    expect(String(await download("Download SVG: Time along the instances"))).toMatch(
      /^<svg[^>]* xmlns=.*warm HiGHS/s,
    );
  });

  test("an instance is solved by keyboard, with a changed parameter", async () => {
    const { model } = await learnFeed("feed");
    await open(`solve?model=${model}`);
    await field("Start from instance").fill("3");
    await expectText(card("Numbers"), '"day-3"');
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expectText(stat("Objective"), "6");
    await page.keyboard.type("2");
    await page.keyboard.press("Enter");
    await expectText(stat("Objective"), "10.5");
    expect(await card("Duals").innerText()).toMatch(/need\s+3\s.*cap\s+-1/s);
    expect(await card("Proof").innerText()).toContain("every feasible point by 10.5");

    await field("Any other target").fill("cost:rie");
    await field("Its value").fill("1");
    await button("Solve").click();
    await expectText(page.getByRole("alert"), 'did you mean "rye"');
  });

  test("a table is solved with no model, explored, and an instance opened by a click", async () => {
    await upload("farm", farmFiles(48));
    await button("Solve 48 instances").click();
    await expectText(stat("Instances solved"), "48");
    await expectPlots("The objective", "Distribution of the objective", "Values", "Duals");
    expect(await card("Limits that bind").innerText()).toMatch(/rowlb:need\s+100%/);
    await expectText(card("Instances"), FARM.note);
    expect(await page.locator("main img").count()).toBe(0);

    await field("Add a column, row or input").fill("o*s");
    await button("Plot reduced cost oats").click();
    await expectPlots("Reduced costs");
    await card("Values and duals").getByLabel("Against").selectOption("rhs:need");
    await expectText(card("Duals"), "rhs:need");
    expect(String(await download("Download CSV: Values and duals"))).toMatch(
      /^id,.*,input:rhs:need,value:rye,.*,reducedCost:oats\n/,
    );
    await card("The objective").getByLabel("Against").selectOption("time");
    await expect
      .poll(() => card("The objective").locator("svg").textContent(), PATIENTLY)
      .toContain("Jan");
    await field("Format").selectOption("parquet");
    expect(String((await download("Download")).subarray(-4))).toBe("PAR1");

    const plot = card("The objective");
    await page.evaluate(() => scrollTo(0, 0));
    await plot.locator("circle").nth(1).click({ force: true });
    await expectText(stat("Objective"), `${FARM.hour(1).objective}`);
    await expectText(card("Reduced costs"), "oats");

    await page.goBack();
    await expectPlots("Reduced costs");
    await page.evaluate(() => scrollTo(0, 0));
    const { x, y, width } = await plot.locator("svg").boundingBox();
    await page.mouse.move(x + 0.5 * width, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 0.7 * width, y + 50);
    await page.mouse.up();
    await expect.poll(() => plot.locator("circle").count(), PATIENTLY).toBeLessThan(15);
    await button("Zoom out").first().click();

    await card("Commonest conflicts").getByRole("button", { name: "ub:rye" }).click();
    await card("Instances")
      .getByRole("link", { name: FARM.hour(17).time })
      .click();
    await expectText(stat("Status"), "Infeasible");
    await expectText(card("Limits in conflict"), `Row need ≥ ${FARM.hour(17).need}`);
    expect(await page.getByRole("note").count()).toBe(0);
    await field("cost:rye").fill("-1");
    await field("Any other target").fill("ub:rye");
    await field("Its value").fill("Infinity");
    await button("Solve").click();
    await expectText(card("The unbounded direction"), "rye");
  });

  test("a model is evaluated again, and the two runs are compared", async () => {
    const { model } = await learnFeed("twice");
    await open(`model?name=${model}`);
    await field("To instance").fill("25");
    await button("Evaluate").click();
    await expectText(page.getByRole("group", { name: "Answers proved" }), "All 5 proved optimal");
    await open("runs");
    await field("Compare: Learn twice").check();
    await field("Compare: Evaluate twice").check();
    await button("Compare").click();
    expect(await card("Side by side").innerText()).toMatch(/Instances\s+10\s+5/);
    await expectPlots("Distribution of times");
  });

  test("a sweep plots each method against k, and feeds the theory", async () => {
    dashboard.save("swept", feedFiles());
    await open("family?name=swept");
    await field("Values of k").fill("1, 2");
    await button("Start the sweep").click();
    await button("Download CSV").waitFor();
    await expectPlots("Quality against k", "Time against k");
    await page.getByRole("link", { name: "Beside the theory" }).click();
    await expectText(card("Error against N"), "measured, pca");
    await field("n, variables").fill("100");
    await field("m, inequalities").fill("50");
    await field("k, dimension").fill("5");
    await expectText(stat("Pseudo-dimension, at least"), "450");
    await expectPlots("Error against N", "Error against k", "Pseudo-dimension against n");
    await field("k, dimension").fill("101");
    await expectText(page.getByRole("alert"), "k cannot exceed n");
  });

  test("a run is cancelled, and is found again after a restart", async () => {
    await open(`run?id=${await dashboard.start(ENDLESS)}`);
    await page.getByRole("progressbar").waitFor();
    await button("Cancel").click();
    await expectText(page.getByRole("note"), "was cancelled");
    await dashboard.restart();
    await open("runs");
    await expectText(page.getByRole("row", { name: "Reproduce the paper" }), "Cancelled");
  });

  test("a stored evaluation of a proved model says nothing of gaps", async () => {
    await openFixture("learn-v1.json");
    await expectText(card("Guarantees"), "go to the full solver");
    await expectPlots("Route along the instances");
    expect(await page.locator("main").innerText()).not.toMatch(/gap/i);
  });

  test("a stored reproduction is plotted", async () => {
    await openFixture("reproduce-v1.json");
    await expectPlots("MaxFlow: quality against k", "MaxFlow: time against k");
    expect(String(await download("Training time"))).toContain("<svg");
  });

  test("a page shows that it is loading, then its error, and recovers", async () => {
    const held = new Promise<{ continue }>((resolve) =>
      page.route("**/api/family?*", resolve, { times: 1 }),
    );
    await open("family?name=late");
    const route = await held;
    await expectText(page.getByRole("status"), "Loading");
    await route.continue();
    await expectText(page.getByRole("alert"), 'there is no "late"');
    dashboard.save("late", feedFiles());
    await button("Try again").click();
    await expectText(stat("Instances"), "30");
  });
});
