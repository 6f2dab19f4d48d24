// The field suite's tables. A figure that was not measured is NaN, and prints as a dash.
import { type BaselineRun, isGivenUp, type Outcome } from "@lpfold/experiments/internal";
import { figure, table } from "../markdown.js";
import { geometricMean, meanMs } from "../statistics.js";
import { agrees, type StoredFamily, type Verdict, verdictOf } from "./families.js";
import type { OurRuns, Solved } from "./ours.js";

export interface FieldResult extends StoredFamily, OurRuns {
  /** This and `highs` cover every instance, and `clp` the test instances. */
  readonly reference: readonly Verdict[];
  readonly highs: BaselineRun | null;
  readonly clp: BaselineRun | null;
}

/** How many of a run's faults are listed. */
const LISTED = 5;

const shown = (value: number): string => (Number.isNaN(value) ? "-" : figure(value));
const times = (ratio: number): string => (Number.isNaN(ratio) ? "-" : `${figure(ratio)}×`);
const seconds = (outcomes: readonly Outcome[] = []): number =>
  (meanMs(outcomes) * outcomes.length) / 1000;

/** Each peer's outcomes on the test instances. */
function testsOf({ highs, clp, training }: FieldResult): (readonly Outcome[])[] {
  return [highs?.outcomes.slice(training) ?? [], clp?.outcomes ?? []];
}

/** lpfold's lead over each peer, and over the faster, on the test instances that `ours` covers. */
function leadsOf(result: FieldResult, ours: readonly Solved[]): { highs: number; faster: number } {
  const [highs, clp] = testsOf(result).map(
    (outcomes) => meanMs(outcomes.slice(0, ours.length)) / meanMs(ours),
  );
  return { highs, faster: clp < highs ? clp : highs };
}

const wholeLead = ({ highs, whole }: FieldResult): number =>
  seconds(highs?.outcomes) / whole.seconds;

const leadRow = (result: FieldResult): number[] => {
  const [steady, fresh] = [leadsOf(result, result.steady), leadsOf(result, result.fresh)];
  return [steady.faster, fresh.faster, steady.highs, fresh.highs];
};

function speedTable(results: readonly FieldResult[]): string {
  const leads = results.map(leadRow);
  const means = leads[0].map((_, k) => geometricMean(leads.map((row) => row[k])));
  const rows = results.map((result, r) => [
    result.name,
    ...[...testsOf(result), result.steady, result.fresh].map((each) => shown(meanMs(each))),
    ...leads[r].map(times),
  ]);
  const header = [
    "Family",
    "Warm HiGHS, ms",
    "Hot CLP, ms",
    "lpfold, ms",
    "Fresh, ms",
    "Over the faster peer",
    "The same, fresh",
    "Over HiGHS",
    "The same, fresh",
  ];
  const last = ["**Geometric mean**", "", "", "", "", ...means.map((mean) => `**${times(mean)}**`)];
  return table(header, [...rows, last]);
}

function commandTable(results: readonly FieldResult[]): string {
  const rows = results.map((result) => {
    const { name, training, learning, whole, highs } = result;
    return [
      name,
      shown(learning.seconds),
      shown(seconds(highs?.outcomes.slice(0, training))),
      shown(learning.megabytes),
      times(learning.expected?.speedup ?? NaN),
      times(result.evaluated),
      shown(whole.seconds),
      shown(seconds(highs?.outcomes)),
      times(wholeLead(result)),
    ];
  });
  const header = [
    "Family",
    "`learn`, s",
    "HiGHS on those, s",
    "`learn`, MB",
    "Its forecast",
    "By `evaluate`",
    "`solve` with no model, s",
    "HiGHS on all, s",
    "Speed-up",
  ];
  const mean = `**${times(geometricMean(results.map(wholeLead)))}**`;
  return table(header, [...rows, ["**Geometric mean**", ...Array<string>(7).fill(""), mean]]);
}

/** What is wrong with each answer that is not proved or not the reference's, from instance `from`. */
function faultsOf(answers: readonly Solved[], { reference }: FieldResult, from: number): string[] {
  return answers.flatMap((answer, i) => {
    const [verdict, expected] = [verdictOf(answer), reference[from + i]];
    if (answer.proved && agrees(verdict, expected)) return [];
    const proof = answer.proved ? "proved" : "not proved";
    return [`instance ${from + i + 1} is ${verdict}, ${proof}, for ${expected}`];
  });
}

function peerCell(run: BaselineRun | null, tests: readonly Outcome[], result: FieldResult): string {
  if (!run) return "-";
  const wrong = tests.filter(
    (each, i) =>
      !isGivenUp(each.status) && !agrees(verdictOf(each), result.reference[result.training + i]),
  );
  return `${wrong.length}, ${tests.filter(({ status }) => isGivenUp(status)).length} (${run.algorithm})`;
}

function answerTable(results: readonly FieldResult[]): string {
  const rows = results.map((result) => {
    const { name, steady, highs, clp } = result;
    const having = (status: string): Solved[] => steady.filter((each) => each.status === status);
    const [highsTests, clpTests] = testsOf(result);
    return [
      name,
      figure(steady.length, 7),
      figure(having("infeasible").length, 7),
      shown(meanMs(having("optimal"))),
      shown(meanMs(having("infeasible"))),
      shown(steady.reduce((most, { ms }) => Math.max(most, ms), 0)),
      `${faultsOf(steady, result, result.training).length}`,
      peerCell(highs, highsTests, result),
      peerCell(clp, clpTests, result),
    ];
  });
  const header = [
    "Family",
    "Test instances",
    "Infeasible",
    "An optimal one, ms",
    "An infeasible one, ms",
    "The slowest, ms",
    "lpfold: wrong or unproved",
    "HiGHS: wrong, given up",
    "CLP: wrong, given up",
  ];
  return table(header, rows);
}

function listFaults(result: FieldResult): string[] {
  const runs = {
    steady: faultsOf(result.steady, result, result.training),
    fresh: faultsOf(result.fresh, result, result.training),
    "no model": faultsOf(result.whole.answers, result, 0),
  };
  return Object.entries(runs).flatMap(([run, faults]) => {
    if (faults.length === 0) return [];
    const more = faults.length > LISTED ? `; and ${faults.length - LISTED} more` : "";
    return [`- ${result.name}, ${run}: ${faults.slice(0, LISTED).join("; ")}${more}.`];
  });
}

/** One line, to print while the next family runs. */
export function summarise(result: FieldResult): string {
  const [steady, fresh] = leadRow(result).map(times);
  const [steadyMs, freshMs] = [result.steady, result.fresh].map((each) => shown(meanMs(each)));
  const leads = result.highs ? `; ${steady} and ${fresh} the faster peer` : "";
  return `${result.name}: ${steadyMs} ms steady, ${freshMs} ms fresh${leads}`;
}

export function reportField(results: readonly FieldResult[]): string {
  const faults = results.flatMap(listFaults).join("\n");
  return [
    speedTable(results),
    commandTable(results),
    answerTable(results),
    faults
      ? `These answers of lpfold's are not proved, or are not the reference's:\n\n${faults}`
      : "Every answer of lpfold's, steady, fresh and with no model, is proved and is the reference's.",
  ].join("\n\n");
}
