// The thread that reads families and models for the pages.
import type { Family } from "@lpfold/core";
import { inspectFamily, inspectModel } from "@lpfold/experiments";
import { readFamily, readModel } from "@lpfold/io";
import { describeGuarantees } from "@lpfold/theory";
import { familiesFor, modelsFor } from "../folder/pairing.js";
import { familyFiles, modelFile, pathsOf } from "../folder/scan.js";
import { lastModified, stampOf } from "../folder/stamp.js";
import { parseJson } from "../refusal.js";
import { instanceAt, limitsRequest, limitsUnder } from "../solve/instance.js";
import type { Cell, FamilyView, InstanceView, ModelView } from "../views.js";
import { answerCalls } from "./calls.js";

const MOST_WARNINGS = 20;

interface Read {
  readonly family: Family;
  readonly modified: string;
  readonly view: Omit<FamilyView, "models">;
}

export type ReaderApi = {
  family: (name: string) => Promise<FamilyView>;
  instance: (which: { family: string; position: number }) => Promise<InstanceView>;
  limits: (body: string) => Promise<(Cell | null)[]>;
  model: (name: string) => Promise<ModelView>;
};

answerCalls((root): ReaderApi => {
  /** A family may be large, so only the last one stays in memory. */
  let last: { stamp: string; read: Promise<Read> } | undefined;

  async function read(name: string): Promise<Read> {
    const files = await familyFiles(root, name);
    const stamp = name + stampOf(pathsOf(files));
    if (last?.stamp === stamp) return last.read;
    const warnings: string[] = [];
    const onWarning = (message: string): void => {
      if (warnings.length < MOST_WARNINGS) warnings.push(message.replaceAll(`${root}/`, ""));
    };
    const reading = readFamily({ ...files, onWarning }).then((family) => ({
      family,
      modified: lastModified(pathsOf(files)),
      view: { report: inspectFamily(family), warnings },
    }));
    last = { stamp, read: reading };
    return reading;
  }

  return {
    async family(name) {
      const { family, view } = await read(name);
      return { ...view, models: await modelsFor(root, family.template.base) };
    },
    async instance({ family: name, position }) {
      const { family, modified } = await read(name);
      return { ...instanceAt(family, position), modified };
    },
    async limits(body) {
      const request = parseJson(body, limitsRequest);
      return limitsUnder((await read(request.family)).family.template, request);
    },
    async model(name) {
      const model = await readModel(await modelFile(root, name));
      const report = inspectModel(model);
      const guarantees = report.guarantees ? describeGuarantees(report.guarantees) : [];
      return { report, guarantees, families: await familiesFor(root, name, model) };
    },
  };
});
