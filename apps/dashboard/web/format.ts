import type { StoredEvaluation } from "../src/runs/record.js";
import type { RunSummary } from "../src/views.js";

type Maybe = number | null | undefined;

const NONE = "–";
/** A relative gap below this is rounding, and counts as none. */
export const NO_GAP = 1e-9;

export function figure(value: Maybe, digits = 3): string {
  if (value === null || value === undefined) return NONE;
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 9.9e-5 || size >= 1e12) return value.toExponential(1).replace("+", "");
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

export const whole = (value: number): string => value.toLocaleString("en-US");

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole(count)} ${count === 1 ? one : many}`;

export function percent(share: Maybe): string {
  if (share === null || share === undefined) return NONE;
  // A share just short of the whole must not read as the whole.
  return `${figure(100 * share, share > 0.999 && share < 1 ? 5 : share < 0.01 ? 2 : 3)}%`;
}

export const gapText = (gap: Maybe): string => percent(gap && gap < NO_GAP ? 0 : gap);

export const times = (ratio: Maybe): string => (ratio ? `${figure(ratio)}×` : NONE);

export function duration(ms: Maybe): string {
  if (ms === null || ms === undefined) return NONE;
  if (ms < 1) return `${figure(1000 * ms)} µs`;
  return ms < 1000 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`;
}

export const byteText = (bytes: number): string =>
  bytes < 2 ** 20 ? `${whole(Math.ceil(bytes / 1024))} KiB` : `${figure(bytes / 2 ** 20)} MiB`;

export const statusText = (statuses: Readonly<Record<string, number>>): string =>
  Object.entries(statuses)
    .sort(([, a], [, b]) => b - a)
    .map(([status, count]) => `${whole(count)} ${status}`)
    .join(", ");

export const moment = (time: string): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const familyLabel = (name: string): string => (name === "." ? "(top folder)" : name);

export function runTitle({ kind, family, settings }: RunSummary): string {
  const subject = familyLabel(family ?? String(settings.generator ?? ""));
  if (kind === "reproduce") return "Reproduce the paper";
  return `${sentence(kind)} ${subject}`;
}

export const isLive = ({ state }: Pick<RunSummary, "state">): boolean =>
  state === "queued" || state === "running";

/** Whether every point is a proved optimum, so that gaps say nothing. */
export const isExact = ({ model }: StoredEvaluation): boolean => !model.statuses.feasible;
