import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { InputError } from "@lpfold/core";
import { LIMITS } from "../limits.js";
import { faultOf, Refusal } from "../refusal.js";
import { exists, homeFolder } from "./paths.js";
import { LP_FILE, NETLIB, TABLE_ENDINGS } from "./scan.js";
import { OPTIONS_FILE, type TableOptions } from "./table-options.js";

const FAMILY_NAME = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,59}(?<![ .])$/u;
const MOST_NAME_BYTES = 200;

/** The name under which a file is kept. Tables get the names by which a family is recognised. */
function keptName(name: string): string {
  if (/^\.|[/\\\p{Cc}]/u.test(name) || Buffer.byteLength(name) > MOST_NAME_BYTES) {
    throw new InputError("this cannot be the name of a file; rename it", { file: name });
  }
  if (LP_FILE.test(name)) return name;
  const plain = name.toLowerCase().replace(/\.(?:tsv|txt)(\.gz)?$/, ".csv$1");
  const ending = TABLE_ENDINGS.find((each) => plain.endsWith(each));
  if (ending) return (plain.includes("param") ? "parameters" : "scenarios") + ending;
  const reason = "give .mps or .lp files, and tables as .csv, .xlsx, .parquet, .json or .jsonl";
  throw new InputError(reason, { file: name });
}

/** The reader's advice names the command's flags, for which the form has fields. */
function inFormWords(message: string): string {
  return message
    .replace("with --sheet", 'in the field "Sheet"')
    .replace("add --label", 'fill the field "Labels" with');
}

function checkParts(names: readonly string[]): void {
  const count = (stem: string): number =>
    names.filter((name) => !LP_FILE.test(name) && name.startsWith(stem)).length;
  const [scenarios, parameters] = [count("scenarios"), count("parameters")];
  const lps = names.length - scenarios - parameters;
  if (lps === 0) throw new InputError("a family needs at least one .mps or .lp file");
  if (scenarios + parameters > 0 && (lps > 1 || scenarios !== 1 || parameters > 1)) {
    throw new InputError(
      "give either LP files alone, or one base LP with one scenario table and at most one " +
        'parameter table, which has "param" in its name',
    );
  }
  if (new Set(names).size < names.length) throw new InputError("two files have the same name");
}

export interface Upload {
  readonly name: string;
  readonly files: readonly File[];
  readonly options: TableOptions;
}

/** Makes the folder `name` from the files, once `read` has accepted them. A refusal leaves nothing. */
export async function addFamily(
  root: string,
  { name, files, options }: Upload,
  read: (family: string) => Promise<unknown>,
): Promise<void> {
  if (!FAMILY_NAME.test(name) || name === NETLIB) {
    throw new InputError(
      `a family's name has up to 60 letters, digits, spaces, dots and dashes, and is not "${NETLIB}"`,
    );
  }
  if (files.length > LIMITS.uploadFiles) {
    throw new Refusal(413, `an upload takes at most ${LIMITS.uploadFiles} files`);
  }
  const names = files.map((file) => keptName(file.name));
  checkParts(names);
  const refuseIfTaken = async (): Promise<void> => {
    if (!(await exists(join(root, name)))) return;
    throw new Refusal(409, `"${name}" exists already; choose another name`);
  };
  await refuseIfTaken();

  const staged = join(await homeFolder(root, "staging"), randomUUID());
  await mkdir(staged);
  try {
    for (const [i, file] of files.entries()) {
      await writeFile(join(staged, names[i]), new Uint8Array(await file.arrayBuffer()));
    }
    if (Object.keys(options).length > 0) {
      await writeFile(join(staged, OPTIONS_FILE), `${JSON.stringify(options, null, 2)}\n`);
    }
    await read(relative(root, staged)).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      // The user knows the files by the names that they came with.
      const message = names.reduce(
        (text, kept, i) => text.replaceAll(relative(root, join(staged, kept)), () => files[i].name),
        faultOf(error, root).message,
      );
      throw new InputError(inFormWords(message));
    });
    await refuseIfTaken();
    await rename(staged, join(root, name));
  } finally {
    await rm(staged, { recursive: true, force: true });
  }
}
