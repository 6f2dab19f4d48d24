import { isatty } from "node:tty";
import { InputError, LpfoldError } from "@lpfold/core";
import { HangUp, readFrame, writeAll, writeFrame } from "../pipe/frames.js";
import { type Request, Session } from "../pipe/session.js";
import { loadSolvers } from "../solvers.js";

/** The number is the protocol's version. */
const GREETING = "lpfold pipe 1\n";

/** A fault that leaves the problem as it was. Any other is a bug, and ends the process. */
function writeRefusal(error: unknown): void {
  const isOfSystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof LpfoldError || isOfSystem)) throw error;
  writeFrame({ error: error.message, isInput: error instanceof InputError });
}

/** Serves one client until it closes its end, which its death does too. */
export async function run(): Promise<void> {
  if (isatty(0)) throw new InputError("this command is for a client to start, as Python's does");
  try {
    writeAll([Buffer.from(GREETING)]);
    const session = new Session(await loadSolvers(undefined));
    for (;;) {
      const { header, numbers } = readFrame();
      await session.answer(header as Request, numbers).catch(writeRefusal);
    }
  } catch (error) {
    if (!(error instanceof HangUp)) throw error;
  }
}
