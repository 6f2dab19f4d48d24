import { useState, useSyncExternalStore } from "react";

type Query = Record<string, string> | string[][];

export function href(page: string, query: Query = {}): string {
  const search = new URLSearchParams(query).toString();
  return `#/${page}${search && `?${search}`}`;
}

export function go(page: string, query?: Query): void {
  location.hash = href(page, query);
}

function subscribe(changed: () => void): () => void {
  addEventListener("hashchange", changed);
  return () => removeEventListener("hashchange", changed);
}

export function useRoute(): { hash: string; page: string; query: URLSearchParams } {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  const [page, search] = hash.slice(2).split("?");
  return { hash, page, query: new URLSearchParams(search) };
}

/** State that is kept in the browser's history, so that it is back after Back or a reload. */
export function useKept<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const kept = (): Record<string, Value> | null => history.state as Record<string, Value> | null;
  const [value, setValue] = useState(() => kept()?.[name] ?? initial);
  const keep = (next: Value): void => {
    history.replaceState({ ...kept(), [name]: next }, "");
    setValue(next);
  };
  return [value, keep];
}
