import { CommanderError } from "commander";
import { EXIT } from "./exit.js";
import { createProgram } from "./program.js";

/** Runs the command that the process was started with, and sets its exit status. */
export async function run(): Promise<void> {
  try {
    await createProgram().parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? EXIT.ran : EXIT.badInput;
    } else {
      const { reportFailure } = await import("./failure.js");
      process.exitCode = reportFailure(error);
    }
  }
}
