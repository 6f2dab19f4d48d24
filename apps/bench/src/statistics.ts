import { mean } from "@lpfold/experiments/internal";

export const meanMs = (solves: readonly { readonly ms: number }[]): number =>
  mean(solves.map(({ ms }) => ms));

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(mean(values.map(Math.log)));
