import { useCallback, useEffect, useState } from "react";
import type { RunRequestInput } from "../src/runs/request.js";
import { go } from "./router.js";

const TOKEN_KEY = "lpfold-token";

class ApiError extends Error {
  /** 0 if the server did not answer. */
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

export function setToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export function url(path: string, query: Record<string, string | number>): string {
  const pairs = Object.entries(query).map(([name, value]) => [name, String(value)]);
  return `${path}?${new URLSearchParams(pairs).toString()}`;
}

export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(`api/${path}`, { ...init, headers }).catch(() => {
    throw new ApiError("The server does not answer. Is lpfold dashboard still running?", 0);
  });
  if (response.ok) return response;
  const { error } = (await response.json().catch(() => ({}))) as { error?: string };
  throw new ApiError(error ?? response.statusText, response.status);
}

export async function post<Reply>(path: string, body: object = {}): Promise<Reply> {
  const init = { method: "POST", body: body instanceof FormData ? body : JSON.stringify(body) };
  return (await request(path, init)).json() as Promise<Reply>;
}

export async function startRun(run: RunRequestInput): Promise<void> {
  go("run", await post<{ id: string }>("runs", run));
}

export function saveBlob(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A plain link could not carry the token. */
export async function saveFrom(path: string, name: string): Promise<void> {
  saveBlob(await (await request(path)).blob(), name);
}

export interface Loading<Data> {
  readonly data?: Data;
  readonly error?: ApiError;
  readonly reload: () => void;
}

/** Gets JSON, and again after the milliseconds that `every` gives. `every` must not change. */
export function useApi<Data>(
  path: string | undefined,
  every?: (data: Data | undefined) => number | undefined,
): Loading<Data> {
  const [state, setState] = useState<{ path?: string; data?: Data; error?: ApiError }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    if (path === undefined) return undefined;
    const stop = new AbortController();
    let last: { text?: string; data?: Data } = {};
    let timer: number | undefined;
    const load = async (): Promise<void> => {
      let error: ApiError | undefined;
      try {
        const text = await (await request(path, { signal: stop.signal })).text();
        if (text !== last.text) last = { text, data: JSON.parse(text) as Data };
      } catch (caught) {
        error = caught as ApiError;
      }
      if (stop.signal.aborted) return;
      const { data } = last;
      setState((old) =>
        old.path === path && old.data === data && old.error === error
          ? old
          : { path, data: data ?? (old.path === path ? old.data : undefined), error },
      );
      const wait = every?.(data);
      if (wait !== undefined) timer = window.setTimeout(() => void load(), wait);
    };
    void load();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [path, every, round]);
  const reload = useCallback(() => setRound((count) => count + 1), []);
  return state.path === path ? { data: state.data, error: state.error, reload } : { reload };
}

export interface Action {
  readonly busy: boolean;
  readonly error?: string;
  readonly run: (work: () => Promise<unknown>) => void;
}

/** The state of something that a button starts. */
export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const run = (work: () => Promise<unknown>): void => {
    if (state.busy) return;
    setState({ busy: true });
    work().then(
      () => setState({ busy: false }),
      (error: Error) => setState({ busy: false, error: error.message }),
    );
  };
  return { ...state, run };
}
