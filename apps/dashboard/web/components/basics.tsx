import type { ReactElement, ReactNode } from "react";
import { useEffect } from "react";
import { type Loading, saveFrom, useAction } from "../api.js";

export function Page(props: {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  useEffect(() => {
    document.title = `${props.title} · lpfold`;
  }, [props.title]);
  return (
    <>
      <header className="page-head">
        <div>
          <h1>{props.title}</h1>
          {props.about && <p className="muted">{props.about}</p>}
        </div>
        <div className="actions">{props.actions}</div>
      </header>
      {props.children}
    </>
  );
}

export function Card(props: {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="card" aria-label={props.title}>
      <header>
        <div>
          <h2>{props.title}</h2>
          {props.about && <p className="muted">{props.about}</p>}
        </div>
        {props.actions && <div className="actions">{props.actions}</div>}
      </header>
      {props.children}
    </section>
  );
}

export function Stat(props: { label: string; value: string; children?: ReactNode }): ReactElement {
  return (
    <div className="stat" role="group" aria-label={props.label}>
      <span className="label">{props.label}</span>
      <strong>{props.value}</strong>
      <div className="muted">{props.children}</div>
    </div>
  );
}

export function Notice(props: { tone: "error" | "warning"; children: ReactNode }): ReactElement {
  return (
    <div className={`notice ${props.tone}`} role={props.tone === "error" ? "alert" : "note"}>
      {props.children}
    </div>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactElement {
  return <p className="empty">{children}</p>;
}

export function Sentences({ lines }: { lines: readonly string[] }): ReactElement {
  const [assumption, ...bounds] = lines;
  return (
    <div className="sentences">
      <p>{assumption}</p>
      <ul>
        {bounds.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </div>
  );
}

/** The loading and error states of one request. Data that was there stays beneath an error. */
export function Loaded<Data>(props: {
  from: Loading<Data>;
  children: (data: Data) => ReactNode;
}): ReactElement {
  const { data, error, reload } = props.from;
  return (
    <>
      {error && (
        <Notice tone="error">
          <span>{error.message}</span>
          <button type="button" onClick={reload}>
            Try again
          </button>
        </Notice>
      )}
      {data !== undefined && props.children(data)}
      {data === undefined && !error && (
        <p className="empty loading" role="status">
          Loading…
        </p>
      )}
    </>
  );
}

export function ActionButton(props: {
  work: () => Promise<unknown>;
  primary?: boolean;
  quiet?: boolean;
  label?: string;
  children: ReactNode;
}): ReactElement {
  const { busy, error, run } = useAction();
  return (
    <>
      <button
        type="button"
        className={props.primary ? "primary" : props.quiet ? "quiet" : undefined}
        aria-label={props.label}
        aria-busy={busy}
        onClick={() => run(props.work)}
      >
        {props.children}
      </button>
      {error && <Notice tone="error">{error}</Notice>}
    </>
  );
}

export function Download({
  path,
  name,
  ...button
}: {
  path: string;
  name: string;
  quiet?: boolean;
  label?: string;
  children: ReactNode;
}): ReactElement {
  return <ActionButton work={() => saveFrom(path, name)} {...button} />;
}

/** Columns from `numericFrom` on are set to the right. */
export function Table(props: {
  head: readonly ReactNode[];
  rows: readonly (readonly ReactNode[])[];
  numericFrom?: number;
}): ReactElement {
  const { head, rows, numericFrom = 1 } = props;
  const classOf = (column: number): string | undefined =>
    column >= numericFrom ? "number" : undefined;
  return (
    <div className="table">
      <table>
        <thead>
          <tr>
            {head.map((cell, j) => (
              <th key={j} scope="col" className={classOf(j)}>
                {cell}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr key={i}>
              {row.map((cell, j) => (
                <td key={j} className={classOf(j)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
