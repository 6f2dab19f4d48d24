// The thread of one download. It writes a run's answers to its standard output, which waits for
// the client, so no file is made and no page is held up.
import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { encodeAnswers } from "../answers/download.js";
import { StoredAnswers } from "../answers/reader.js";
import type { DownloadRequest } from "../answers/views.js";
import { faultOf } from "../refusal.js";

export interface DownloadData {
  readonly root: string;
  readonly id: string;
  readonly request: DownloadRequest;
}

const { root, id, request } = workerData as DownloadData;
// The one message is the reason for a refusal, or null before the first byte.
const pieces = await StoredAnswers.open(root, id)
  .then((answers) => encodeAnswers(answers, request))
  .catch((error: unknown) => parentPort?.postMessage(faultOf(error, root)));
if (pieces) {
  parentPort?.postMessage(null);
  for await (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  }
}
