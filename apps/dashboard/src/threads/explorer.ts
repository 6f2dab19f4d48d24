// The thread that reads runs' answers for the pages.
import { Explorer } from "../answers/explorer.js";
import { answerFile, StoredAnswers } from "../answers/reader.js";
import { questions, type Topic } from "../answers/views.js";
import { stampOf } from "../folder/stamp.js";
import { parseJson } from "../refusal.js";
import { answerCalls } from "./calls.js";

export type ExplorerApi = {
  ask: (asked: { id: string; topic: Topic; question: string }) => Promise<unknown>;
};

answerCalls((root): ExplorerApi => {
  /** A run may have millions of instances, so only the last one stays in memory. */
  let last: { stamp: string; opening: Promise<Explorer> } | undefined;

  async function explorerOf(id: string): Promise<Explorer> {
    const files = (["index", "names", "instances"] as const).map((each) =>
      answerFile(root, id, each),
    );
    const stamp = id + stampOf(await Promise.all(files));
    if (last?.stamp !== stamp) {
      const opening = StoredAnswers.open(root, id).then((answers) => new Explorer(answers));
      last = { stamp, opening };
    }
    return last.opening;
  }

  return {
    async ask({ id, topic, question }) {
      const parsed = parseJson<unknown>(question, questions[topic]);
      return (await explorerOf(id))[topic](parsed as never);
    },
  };
});
