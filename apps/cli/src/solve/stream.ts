import type { Source } from "@lpfold/io";
import type { ItemStream } from "@lpfold/jobs";
import { counted, grouped } from "../render/text.js";
import type { SignalHold } from "../signals.js";
import { showProgress, tell, warn } from "../terminal.js";
import type { Answers } from "./answers.js";
import type { AnswerOutput } from "./output.js";
import { entriesOf, LARGE_ENTRIES } from "./size.js";
import { MOST_NAMED, Tally } from "./tally.js";
import { type Task, taskOf } from "./task.js";

export interface Solving {
  readonly solve: (tasks: ItemStream<Task>) => AsyncIterable<Answers>;
  /** Whether every signal must be put off, for the batch or the output to tidy up. */
  readonly mustTidyUp: boolean;
  readonly isDone: () => boolean;
}

function tasksOf(source: Source): ItemStream<Task> {
  return {
    count: source.count,
    isLive: source.isLive,
    progress: () => source.progress(),
    async *[Symbol.asyncIterator]() {
      for await (const batch of source) {
        yield batch.map((instance) => {
          if ("difference" in instance)
            warn(`${instance.difference.message}; it is solved in full`);
          return taskOf(instance);
        });
      }
    },
  };
}

/**
 * Writes the answers to a source's instances in order, until they end or `isDone`. Whatever stops
 * it, the answers before the first unfinished one are written and the output is closed.
 */
export async function solveStream(
  source: Source,
  output: AnswerOutput,
  hold: SignalHold,
  { solve, mustTidyUp, isDone }: Solving,
): Promise<Tally> {
  const tally = new Tally();
  hold.watchCtrlC();
  if (mustTidyUp) hold.begin();
  showProgress({ phase: "Solving", done: 0, total: 1 });
  try {
    for await (const answers of solve(tasksOf(source))) {
      const { counts } = answers;
      // A kill cannot break off a solve, so it is put off only where solves are sure to be short.
      if (counts.instances > 1 && entriesOf(source) < LARGE_ENTRIES) hold.begin();
      const named = output.showsErrors ? 0 : Math.max(0, MOST_NAMED - tally.errors);
      for (const message of counts.messages.slice(0, named)) tell(`error: ${message}`);
      await output.write(answers);
      tally.add(counts);
      const done = source.count === undefined ? source.progress() : tally.instances / source.count;
      showProgress({ phase: "Solving", done, total: 1 });
      if (isDone()) break;
    }
    const unnamed = output.showsErrors ? 0 : tally.errors - MOST_NAMED;
    if (unnamed > 0) tell(`error: and ${grouped(unnamed)} more`);
  } finally {
    try {
      output.close();
      if (hold.caught) tell(`Stopped after ${counted(tally.instances, "instance")}.`);
    } finally {
      await hold.end();
    }
  }
  return tally;
}
