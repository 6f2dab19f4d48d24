import { createContext, useContext, useState } from "react";
import type { Question, Replies, Topic } from "../../src/answers/views.js";
import { type Loading, url, useApi } from "../api.js";

/** The run whose answers a page shows. */
export interface Shown {
  /** Such as `runs/ID`. */
  readonly path: string;
  /** The address of an instance on the Solve page. Undefined if the family is gone. */
  readonly linkTo?: (position: number) => string;
}

export const ShownRun = createContext<Shown>({ path: "" });

/** Asks about the run's answers. The last reply stays on the page until the next has come. */
export function useAsk<Name extends Topic>(
  topic: Name,
  question: Question<Name> | undefined,
): Loading<Replies[Name]> {
  const { path } = useContext(ShownRun);
  const address = question && url(`${path}/answers/${topic}`, { q: JSON.stringify(question) });
  const loading = useApi<Replies[Name]>(address);
  const [last, setLast] = useState<Replies[Name]>();
  if (loading.data !== undefined && loading.data !== last) setLast(loading.data);
  return { ...loading, data: loading.data ?? last };
}
