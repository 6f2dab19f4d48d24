import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Family, InputError, targetName, type Template } from "@lpfold/core";
import { hasTargetPrefix } from "@lpfold/core/internal";
import { quoteCell } from "./csv.js";
import { formatMps } from "./mps/format.js";
import { quote } from "./printable.js";
import { PARAMETER_HEADER } from "./table/parameters.js";
import { writeAtomically } from "./write-file.js";

/** The text of a table is gathered in pieces of this size, since a string cannot hold a large one. */
const PIECE_LENGTH = 2 ** 20;

function parameterLines({ base, inputs }: Template): string[] {
  return inputs.flatMap((input) => {
    if ("target" in input) return [];
    const { name, terms } = input;
    const isReserved =
      name.toLowerCase() === "id" || (hasTargetPrefix(name) && !/^(fix|off)/i.test(name));
    if (name === "" || name !== name.trim() || isReserved) {
      throw new InputError(`a table cannot hold a parameter named ${quote(name)}`);
    }
    // A parameter that moves nothing must still be listed.
    if (terms.length === 0) return [`${quoteCell(name)},constant:,0`];
    return terms.map(({ target, coefficient }) =>
      [quoteCell(name), quoteCell(targetName(target, base)), coefficient].join(","),
    );
  });
}

function scenarioTable({ template: { base, inputs }, scenarios }: Family): Buffer {
  const names = inputs.map((input) =>
    "target" in input ? targetName(input.target, base) : input.name,
  );
  const pieces: Buffer[] = [];
  let text = `${["id", ...names].map(quoteCell).join(",")}\n`;
  for (const { id, values } of scenarios) {
    if (values.length !== inputs.length || values.some(Number.isNaN)) {
      throw new InputError(`scenario ${quote(id)} needs ${inputs.length} values, none of them NaN`);
    }
    text += `${quoteCell(id)}${values.length > 0 ? "," : ""}${values.join(",")}\n`;
    if (text.length < PIECE_LENGTH) continue;
    pieces.push(Buffer.from(text));
    text = "";
  }
  return Buffer.concat([...pieces, Buffer.from(text)]);
}

/**
 * Writes `base.mps`, `scenarios.csv.gz` and, if there are parameters, `parameters.csv`, making the
 * folder if need be. Gives the options with which `readFamily` reads the same numbers back.
 */
export async function writeFamily(
  folder: string,
  family: Family,
): Promise<{ paths: string[]; scenarios: string; parameters?: string }> {
  const base = join(folder, "base.mps");
  const scenarios = join(folder, "scenarios.csv.gz");
  const parameters = join(folder, "parameters.csv");
  const files: [string, Uint8Array | string][] = [
    [base, formatMps(family.template.base)],
    [scenarios, gzipSync(scenarioTable(family))],
  ];
  const lines = parameterLines(family.template);
  if (lines.length > 0)
    files.push([parameters, [PARAMETER_HEADER.join(","), ...lines, ""].join("\n")]);
  await writeAtomically(files);
  return { paths: [base], scenarios, ...(lines.length > 0 && { parameters }) };
}
