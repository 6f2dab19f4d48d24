import { sep } from "node:path";
import { InputError } from "@lpfold/core";
import type { ZodType } from "zod";

export type RefusalStatus = 400 | 401 | 403 | 404 | 409 | 413 | 429;

/** Bad input that has an HTTP status of its own. Any other `InputError` is a 400. */
export class Refusal extends InputError {
  override name = "Refusal";
  readonly status: RefusalStatus;

  constructor(status: RefusalStatus, reason: string) {
    super(reason);
    this.status = status;
  }
}

/** An error as plain data, which can leave a thread or the server. */
export interface Fault {
  readonly status: RefusalStatus | 500;
  readonly message: string;
}

/** Paths in the message become relative to the folder `root`. */
export function faultOf(error: unknown, root: string): Fault {
  const text = error instanceof Error ? error.message : String(error);
  const message = root === sep ? text : text.replaceAll(root + sep, "");
  if (error instanceof Refusal) return { status: error.status, message };
  return { status: error instanceof InputError ? 400 : 500, message };
}

/** The error again, on the other side of a thread. */
export function errorOf({ status, message }: Fault): Error {
  return status === 500 ? new Error(message) : new Refusal(status, message);
}

/** Parses and validates JSON. The error names the first field that is wrong. */
export function parseJson<Value>(text: string, schema: ZodType<Value>, file?: string): Value {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not JSON: ${(error as Error).message}`, { file });
  }
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(path.length > 0 ? `${path.join(".")}: ${message}` : message, { file });
}
