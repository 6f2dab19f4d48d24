import { appendFile, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { type Family, InputError, type Scenario, type Template } from "@lpfold/core";
import type { Answer } from "@lpfold/engine";
import { summaryOf } from "@lpfold/engine/internal";
import { replaceFile } from "../folder/paths.js";
import { LIMITS } from "../limits.js";
import { BindingTally } from "./binding.js";
import { BlockBuilder, type BlockSize } from "./block.js";
import {
  FILES,
  type Index,
  KINDS,
  type Names,
  type SeriesTable,
  type StoredInstance,
  seriesTableOf,
} from "./layout.js";

/** Keeps a run's answers as they come. What is there at a checkpoint outlives any end of the run. */
export class AnswerWriter {
  private readonly folder: string;
  private readonly labels: readonly string[];
  private readonly table: SeriesTable;
  private readonly builder: BlockBuilder;
  private readonly tally: BindingTally;
  private readonly blocks: BlockSize[] = [];
  private lines = "";
  private count = 0;
  private bytes = 0;

  private constructor(folder: string, template: Template, names: Names) {
    this.folder = folder;
    this.labels = names.labels;
    this.table = seriesTableOf(names);
    this.builder = new BlockBuilder(this.table.width);
    this.tally = new BindingTally(template);
  }

  /** `folder` must not exist yet. */
  static async create(folder: string, { template, scenarios }: Family): Promise<AnswerWriter> {
    const labels = [...new Set(scenarios.flatMap((each) => Object.keys(each.labels ?? {})))];
    const { columnNames: columns, rowNames: rows } = template.base;
    const names = { labels, inputs: template.inputs.map(({ name }) => name), columns, rows };
    await mkdir(folder);
    await replaceFile(join(folder, FILES.names), JSON.stringify(names));
    return new AnswerWriter(folder, template, names);
  }

  /** Copies the answer at once. Gives a promise, which must be awaited, when it has to write. */
  add(
    scenario: Scenario,
    outcome: Pick<Answer, "status"> & Partial<Answer>,
  ): Promise<void> | undefined {
    const { status, values, duals, reducedCosts } = outcome;
    const parts = { input: scenario.values, value: values, dual: duals, reducedCost: reducedCosts };
    this.count++;
    if (status === "optimal" && values && duals && reducedCosts) {
      parts.reducedCost = this.tally.add(this.count, scenario.values, {
        values,
        duals,
        reducedCosts,
      });
    }
    const lacks = KINDS.filter((kind) => !parts[kind]);
    for (const kind of KINDS) {
      if (parts[kind]) this.builder.set(this.table[kind].first, parts[kind]);
    }
    const labels = new Map(Object.entries(scenario.labels ?? {}));
    const instance: StoredInstance = {
      id: scenario.id,
      labels: labels.size > 0 ? this.labels.map((name) => labels.get(name) ?? "") : undefined,
      ...summaryOf(outcome),
      lacks: lacks.length > 0 ? lacks : undefined,
    };
    this.lines += `${JSON.stringify(instance)}\n`;
    return this.builder.next() ? this.append({ flush: false }) : undefined;
  }

  async checkpoint(): Promise<void> {
    await this.append({ flush: true });
    const index: Index = {
      format: "lpfold-answers",
      version: 1,
      blocks: this.blocks,
      movement: Array.from(this.builder.movement, Math.fround),
      limits: this.tally.limits(),
    };
    await replaceFile(join(this.folder, FILES.index), JSON.stringify(index));
  }

  private async append(options: { flush: boolean }): Promise<void> {
    const { size, bytes } = this.builder.take();
    this.bytes += bytes.length + this.lines.length;
    if (this.bytes > LIMITS.answerBytes) {
      const most = `${LIMITS.answerBytes / 2 ** 30} GiB`;
      throw new InputError(`the answers take more than ${most}; solve this table in parts`);
    }
    await appendFile(join(this.folder, FILES.numbers), bytes, options);
    await appendFile(join(this.folder, FILES.instances), this.lines, options);
    this.blocks.push(size);
    this.lines = "";
  }
}
