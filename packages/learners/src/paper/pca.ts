import type { LinearProjection } from "@lpfold/core";
import { completeAxes, NullSpace, norm, principalAxes, rowLengths } from "@lpfold/linalg/dense";
import { type CommonForm, equationsOf } from "./common-form.js";
import { join, variablesAt } from "./limits.js";
import { projectionOf } from "./projected-lp.js";
import { PAPER } from "./tolerances.js";
import { type PaperOptions, prepare, type Setting, type SolvedFamily } from "./training.js";

/** The options of `learnPca`. */
export interface PcaOptions extends PaperOptions {
  /** Bends an axis of unit length that does not fit, as the paper does, in place of shortening it. */
  readonly asPublished?: boolean;
}

/** An axis that does not fit is cut to this share of the optima's distance from the origin. */
const AXIS_SHARE = 1e-3;

/**
 * The directions that keep every variable which is the same in all optima. The axes lie among them
 * anyway, but would otherwise carry the optima's rounding, and turn each limit that is always tight
 * into a row of A·P that is almost, but not quite, parallel to all the others.
 */
function movingSpace(
  form: CommonForm,
  mean: Float64Array,
  centred: readonly Float64Array[],
): NullSpace {
  const { outer } = form.common;
  const lengths = join(
    mean.map(() => 1),
    rowLengths(outer.matrix),
  );
  const extent = new Float64Array(lengths.length);
  for (const x of centred) {
    const z = variablesAt(outer, x);
    for (let v = 0; v < z.length; v++) extent[v] = Math.max(extent[v], Math.abs(z[v]) / lengths[v]);
  }
  for (const v of form.held) extent[v] = 0;
  const largest = extent.reduce((most, each) => Math.max(most, each));
  const level = variablesAt(outer, mean).map((value, v) => Math.abs(value) / lengths[v]);
  const constant = [...extent.keys()].filter(
    (v) => extent[v] <= PAPER.constant * Math.max(largest, level[v]),
  );
  return new NullSpace(equationsOf(outer.matrix, constant));
}

/**
 * [x̄, V]: the mean of the optima, then their first k − 1 principal axes. With `complete`, axes along
 * which the optima do not vary fill P up to k columns, as an SVD would.
 */
export function principalColumns(
  { form, k, random }: Setting,
  optima: readonly Float64Array[],
  complete: boolean,
): Float64Array[] {
  const { space, origin } = form;
  const draw = (): number => random.normal();
  const mean = origin.map((_, j) => optima.reduce((sum, x) => sum + x[j], 0) / optima.length);
  const centred = optima.map((x) => x.map((value, j) => value - mean[j]));
  const moving = movingSpace(form, mean, centred);
  const data = centred.map((x) => moving.coordinates(x));
  const axes = principalAxes(data, k - 1, draw).map((axis) => moving.point(axis));
  const known = axes.map((axis) => space.coordinates(axis));
  const filling = complete ? completeAxes(known, space.dimension, k - 1, draw) : [];
  return [
    space.project(mean.map((value, j) => value - origin[j])),
    ...axes,
    ...filling.map((axis) => space.point(axis)),
  ];
}

/**
 * The paper's PCA method (section 5.1) with its final projection (section 5.3). Throws an
 * `AssumptionError` for a family outside the paper's setting.
 */
export function learnPca(training: SolvedFamily, options: PcaOptions): LinearProjection {
  const setting = prepare(training, options);
  const { form } = setting;
  const columns = principalColumns(setting, training.optima, options.k !== undefined);
  const projected = form.finalProjection(columns);
  const isBent = (t: number): boolean =>
    norm(projected[t].map((entry, j) => entry - columns[t][j])) > PAPER.constant;
  const bent = options.asPublished ? [] : [...columns.keys()].slice(1).filter(isBent);
  const distance = training.optima.reduce(
    (most, x) => Math.max(most, norm(x.map((value, j) => value - form.origin[j]))),
    0,
  );
  const short = bent.map((t) => columns[t].map((entry) => AXIS_SHARE * distance * entry));
  form.finalProjection(short).forEach((axis, at) => {
    projected[bent[at]] = axis;
  });
  return projectionOf(form.origin, projected);
}
