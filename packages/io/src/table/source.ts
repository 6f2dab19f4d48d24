import { alignLp, type Family, InputError, type Lp, type Scenario } from "@lpfold/core";
import { matchStructure, Names } from "@lpfold/core/internal";
import { limitsOf, overLimit } from "../options.js";
import { countInRange, rangeOf } from "../range.js";
import { nameOf } from "../read-file.js";
import { readLp } from "../read-lp.js";
import type { Instance, Source, SourceOptions } from "../source-types.js";
import { openTable, type Purpose } from "./forms/open.js";
import { isParameterTable, readParameters } from "./parameters.js";
import { namingOf, shapeOf } from "./shapes/choose.js";
import type { Shape } from "./shapes/shape.js";
import { Vocabulary } from "./vocabulary.js";

/** The rows of a batch share one array, since allocating one costs as much as reading a row. */
const BATCH_ROWS = 256;
const BATCH_NUMBERS = 2 ** 15;

async function readBase(options: SourceOptions): Promise<Lp> {
  const { paths, structure } = options;
  if (paths.length !== 1) {
    throw new InputError(`a scenario table needs one base model, not ${paths.length}`);
  }
  const base = await readLp(paths[0], options);
  if (!structure) return base;
  const place = { file: nameOf(paths[0]) };
  matchStructure(base, structure, { have: "this LP", want: "the model", place });
  return alignLp(base, structure);
}

function sourceOf(shape: Shape, file: string, options: SourceOptions): Source {
  const { template, labelNames, total, isLive } = shape;
  const { first, last } = rangeOf(options);
  const count = total === undefined ? undefined : countInRange(total, options, { file });
  const width = template.inputs.length;
  const batchRows = Math.min(BATCH_ROWS, Math.ceil(BATCH_NUMBERS / width));
  let progress = 0;

  async function* batches(): AsyncGenerator<readonly Instance[]> {
    let number = 0;
    progress = 0;
    for await (const part of shape.parts()) {
      const size = Math.min(batchRows, part.most ?? batchRows);
      while (number + 1 < first && part.skip()) number++;
      for (let isFull = size > 0; isFull && number + 1 >= first && number < last; ) {
        const batch: Instance[] = [];
        const numbers = new Float64Array(size * width);
        for (; batch.length < size && number < last; number++) {
          const offset = batch.length * width;
          const instance = part.next(number + 1, numbers.subarray(offset, offset + width));
          if (!instance) break;
          batch.push(instance);
        }
        isFull = batch.length === size && size !== part.most;
        if (batch.length === 0) break;
        const expected = count ?? Math.min(last, number / part.fraction) - first + 1;
        progress = Math.min((number - first + 1) / expected, 1);
        yield batch;
      }
      if (number >= last) break;
    }
    if (count === undefined) countInRange(number, options, { file });
    progress = 1;
  }

  const source = { template, count, labelNames, isLive, progress: () => progress };
  return { ...source, [Symbol.asyncIterator]: batches };
}

/** With `whole`, JSON Lines are read to their end first, so that the template has every name. */
async function openShape(path: string, options: SourceOptions, whole: boolean): Promise<Shape> {
  rangeOf(options);
  const base = await readBase(options);
  const names = new Names(base);
  const parameters =
    options.parameters === undefined
      ? undefined
      : await readParameters(options.parameters, names, options);
  const vocabulary = new Vocabulary(base, names, parameters, options.labels);
  const purpose: Purpose = {
    whole: whole && "records",
    weigh: vocabulary.weigh,
    fits: (table) => !isParameterTable(table) && namingOf(table, vocabulary) !== undefined,
    sheet: options.sheet,
    advice: "choose one with --sheet",
  };
  return shapeOf(await openTable(path, purpose, options), vocabulary, options);
}

export async function openTableSource(path: string, options: SourceOptions): Promise<Source> {
  return sourceOf(await openShape(path, options, false), nameOf(path), options);
}

/** Whether the table is seen to have more instances than `most`. It counts only while that is likely. */
async function isLonger(shape: Shape, most: number): Promise<boolean> {
  if (shape.total !== undefined) return shape.total > most;
  let count = 0;
  for await (const part of shape.parts()) {
    while (part.skip()) if (++count > most) return true;
    if (2 * count < most * part.fraction) break;
  }
  return false;
}

/** The instances stay in memory, so they are held to the limits of a matrix. */
export async function readTableFamily(path: string, options: SourceOptions): Promise<Family> {
  const shape = await openShape(path, options, true);
  const { template } = shape;
  const [limits, file] = [limitsOf(options), nameOf(path)];
  const most = Math.min(limits.rows, limits.entries / template.inputs.length);
  const tooLarge = (): Error =>
    overLimit(most === limits.rows ? "rows" : "entries", limits, { file });
  const { first, last } = rangeOf(options);
  if (last - first + 1 > most && (await isLonger(shape, first - 1 + most))) throw tooLarge();
  const scenarios: Scenario[] = [];
  for await (const batch of sourceOf(shape, file, options)) {
    for (const instance of batch) {
      if ("error" in instance) throw instance.error;
      if ("values" in instance) scenarios.push(instance);
    }
    if (scenarios.length > most) throw tooLarge();
  }
  return { template, scenarios };
}
