import {
  type InputHTMLAttributes,
  type ReactElement,
  type ReactNode,
  type SelectHTMLAttributes,
  useEffect,
  useRef,
} from "react";
import { useAction } from "../api.js";
import { whole } from "../format.js";
import { Notice } from "./basics.js";

/** What a form's fields hold. An empty number is undefined. */
export interface Fields {
  readonly text: (name: string) => string;
  readonly number: (name: string) => number | undefined;
  readonly all: (name: string) => string[];
}

function fieldsOf(data: FormData): Fields {
  const all = (name: string): string[] =>
    data.getAll(name).filter((value) => typeof value === "string");
  const text = (name: string): string => all(name)[0] ?? "";
  return { all, text, number: (name) => (text(name) === "" ? undefined : Number(text(name))) };
}

export function Form(props: {
  submit: string;
  onSubmit: (fields: Fields) => Promise<unknown>;
  /** Submits itself when it first shows. */
  atOnce?: boolean;
  children: ReactNode;
}): ReactElement {
  const { busy, error, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (props.atOnce) form.current?.requestSubmit();
  }, [props.atOnce]);
  return (
    <form
      ref={form}
      onSubmit={(event) => {
        event.preventDefault();
        const fields = fieldsOf(new FormData(event.currentTarget));
        run(() => props.onSubmit(fields));
      }}
    >
      <div className="fields">{props.children}</div>
      {error && <Notice tone="error">{error}</Notice>}
      <button type="submit" className="primary" aria-busy={busy}>
        {props.submit}
      </button>
    </form>
  );
}

type InputProps = { label: string } & InputHTMLAttributes<HTMLInputElement>;

export function Field({ label, ...input }: InputProps): ReactElement {
  return (
    <label className="field">
      <span>{label}</span>
      <input type="number" {...input} />
    </label>
  );
}

export function Check({ label, ...input }: InputProps): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

export function Choice({
  label,
  options,
  inline,
  ...select
}: {
  label: string;
  options: readonly (readonly [value: string, text: string])[];
  /** Small, with the label beside it. */
  inline?: boolean;
} & SelectHTMLAttributes<HTMLSelectElement>): ReactElement {
  return (
    <label className={inline ? "field inline" : "field wide"}>
      <span>{label}</span>
      <select aria-label={label} {...select}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Search(props: {
  label: string;
  value: string;
  onChange: (value: string) => void;
}): ReactElement {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.target.value)}
    />
  );
}

/** One choice among a few, each with the count of what it shows. */
export function Tabs<Value extends string>(props: {
  label: string;
  options: readonly (readonly [value: Value, text: string, count: number])[];
  value: Value;
  onChange: (value: Value) => void;
}): ReactElement {
  return (
    <div className="tabs" role="group" aria-label={props.label}>
      {props.options.map(([value, text, count]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {text} <span className="muted">{whole(count)}</span>
        </button>
      ))}
    </div>
  );
}
