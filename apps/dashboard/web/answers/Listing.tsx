import { type ReactElement, type ReactNode, useContext, useState } from "react";
import { MOST_LISTED } from "../../src/answers/bounds.js";
import type { Found } from "../../src/answers/views.js";
import type { Loading } from "../api.js";
import { Empty, Loaded } from "../components/basics.js";
import { percent, whole } from "../format.js";
import { ShownRun } from "./ask.js";

/** A list starts with this many items. */
export const STEP = 8;

export interface Paging {
  readonly search: { readonly find: string; readonly most: number };
  readonly setFind: (find: string) => void;
  readonly more: () => void;
}

export function usePaging(): Paging {
  const [search, setSearch] = useState({ find: "", most: STEP });
  return {
    search,
    setFind: (find) => setSearch({ find, most: STEP }),
    more: () => setSearch({ ...search, most: Math.min(4 * search.most, MOST_LISTED) }),
  };
}

/** The first items of a list that the server holds. */
export function Listing<Item>(props: {
  from: Loading<Found<Item>>;
  paging: Paging;
  children: (items: readonly Item[]) => ReactNode;
}): ReactElement {
  return (
    <Loaded from={props.from}>
      {({ total, items }) => (
        <div className="filtered">
          {total > 0 ? props.children(items) : <Empty>None.</Empty>}
          {total > items.length && items.length < MOST_LISTED && (
            <button type="button" className="quiet" onClick={props.paging.more}>
              Show more of the {whole(total)}
            </button>
          )}
          {total > MOST_LISTED && items.length === MOST_LISTED && (
            <p className="muted">Search to see others of the {whole(total)}.</p>
          )}
        </div>
      )}
    </Loaded>
  );
}

export function Share(props: { count: number; of: number; colour: string }): ReactElement {
  const share = props.count / props.of;
  return (
    <span className="share" title={`${whole(props.count)} of ${whole(props.of)}`}>
      {percent(share)}
      <span aria-hidden="true">
        <i style={{ width: `${100 * share}%`, background: props.colour }} />
      </span>
    </span>
  );
}

export function InstanceLink(props: { position: number; children: ReactNode }): ReactElement {
  const { linkTo } = useContext(ShownRun);
  return linkTo ? <a href={linkTo(props.position)}>{props.children}</a> : <>{props.children}</>;
}

/** A limit's name, which does something when it is clicked. */
export function Limit(props: { target: string; label: string; act: () => void }): ReactElement {
  return (
    <button type="button" className="name" title={props.label} onClick={props.act}>
      {props.target}
    </button>
  );
}
