// How a family's tables are read: what the command line takes as flags.
import { z } from "zod";

/** Lies beside the tables. Users keep it, so it may gain fields but never lose one. */
export const OPTIONS_FILE = "lpfold.json";

export const tableOptions = z.strictObject({
  sheet: z.string().min(1).optional(),
  labels: z.array(z.string()).optional(),
  step: z.int().min(1).optional(),
  decimal: z.enum([".", ","]).optional(),
  /** Whether the workbook of scenarios has the parameters on a sheet too. */
  withParameters: z.boolean().optional(),
});
export type TableOptions = z.infer<typeof tableOptions>;
