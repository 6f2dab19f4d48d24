// A model holds names but no numbers, so it needs a family to say what the base LP is.
import { posix } from "node:path";
import { InputError, type Model, type Structure, type Template } from "@lpfold/core";
import { matchStructure } from "@lpfold/core/internal";
import { openSource, readFamily, readModel } from "@lpfold/io";
import { Refusal } from "../refusal.js";
import { type FamilyFiles, familyFiles, modelFile, scanFolder } from "./scan.js";

/** In a family of files, the numbers that differ among this many become the template's inputs. */
const SAMPLED_FILES = 30;

export async function templateOf(files: FamilyFiles, structure?: Structure): Promise<Template> {
  if (files.scenarios !== undefined) return (await openSource({ ...files, structure })).template;
  return (await readFamily({ paths: files.paths.slice(0, SAMPLED_FILES), structure })).template;
}

/** The family in the model's own folder if it fits, or else all that have the model's names. */
export async function familiesFor(root: string, name: string, model: Model): Promise<string[]> {
  const fits = async (family: string): Promise<boolean> => {
    try {
      const files = await familyFiles(root, family);
      await openSource({ ...files, paths: files.paths.slice(0, 1), structure: model.structure });
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const own = posix.dirname(name);
  if (await fits(own)) return [own];
  const found: string[] = [];
  for (const family of (await scanFolder(root)).families) {
    if (await fits(family.name)) found.push(family.name);
  }
  return found;
}

/** The models that have the rows and columns of this LP. */
export async function modelsFor(root: string, lp: Structure): Promise<string[]> {
  const found: string[] = [];
  for (const name of (await scanFolder(root)).models) {
    try {
      const { structure } = await readModel(await modelFile(root, name));
      matchStructure(lp, structure, { have: "the family", want: "the model" });
      found.push(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return found;
}

/** Never guesses: another family's numbers would give a wrong answer that looks right. */
export async function onlyFamilyFor(root: string, name: string, model: Model): Promise<string> {
  const found = await familiesFor(root, name, model);
  if (found.length === 1) return found[0];
  throw found.length === 0
    ? new Refusal(404, `no family in the dashboard's folder has the rows and columns of ${name}`)
    : new InputError(`${name} fits several families, so give "family": ${found.join(", ")}`);
}
