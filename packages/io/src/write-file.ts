import { mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError, LpfoldError } from "@lpfold/core";
import { causeOf, codeOf } from "./read-file.js";

/** Failures that come from the path that the user gave, not from the machine. */
const BAD_PATH = new Set(["ENOENT", "ENOTDIR", "EISDIR", "EEXIST", "EACCES", "EPERM", "EROFS"]);

export function writeFailure(error: unknown, file: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  const reason = `cannot be written: ${causeOf(error)}`;
  return BAD_PATH.has(code)
    ? new InputError(reason, { file }, { cause: error })
    : new LpfoldError(`${file}: ${reason}`, { cause: error });
}

type Content = Uint8Array | string;

/**
 * Writes each file in full beside its target, and renames them only when all are on disk.
 * So a failure leaves the old files as they were, and no new one.
 */
export async function writeAtomically(files: readonly [string, Content][]): Promise<void> {
  const moves: { file: string; temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const [file, content] of files) {
      current = file;
      const old = await stat(file).catch(() => undefined);
      if (old && !old.isFile()) {
        // A rename would put a file in the place of the pipe or device.
        await writeFile(file, content);
        continue;
      }
      const target = old ? await realpath(file) : file;
      await mkdir(dirname(target), { recursive: true });
      const temporary = join(dirname(target), `.lpfold-${crypto.randomUUID()}.tmp`);
      const handle = await open(temporary, "wx", old?.mode);
      moves.push({ file, temporary, target });
      try {
        await handle.writeFile(content);
        await handle.sync();
      } finally {
        await handle.close();
      }
    }
    for (const { file, temporary, target } of moves) {
      current = file;
      await rename(temporary, target);
    }
  } catch (error) {
    await Promise.allSettled(moves.map(({ temporary }) => rm(temporary, { force: true })));
    throw writeFailure(error, current);
  }
}
