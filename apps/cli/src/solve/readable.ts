import type { Structure } from "@lpfold/core";
import { printable, rayByName, type SolveRecord } from "@lpfold/io";
import { grouped, paragraph, rounded, table } from "../render/text.js";

const DIGITS = 10;
const HEADER = ["id", "status", "objective", "bound", "route", "ms"];
/** The column of ids leaves room for somewhat longer ones, so that it seldom has to move. */
const ID_ROOM = 8;
const WIDEST_ID = 40;
/** An explanation names this many limits or columns. The other forms of output name them all. */
const MOST_LISTED = 20;

const numberText = (value?: number | null): string =>
  typeof value === "number" ? rounded(value, DIGITS) : "-";

/** A table of the vectors that are there, beside their names. */
function listByName(
  heading: string,
  names: readonly string[],
  vectors: Record<string, SolveRecord["values"]>,
): string {
  const given = Object.entries(vectors).filter(([, numbers]) => numbers);
  if (given.length === 0 || names.length === 0) return "";
  const rows = names.map((name, k) => [name, ...given.map(([, each]) => numberText(each?.[k]))]);
  return `\n${table([[heading, ...given.map(([title]) => title)], ...rows]).join("\n")}\n`;
}

function sentence(lead: string, items: readonly string[]): string {
  const more =
    items.length > MOST_LISTED ? `, and ${grouped(items.length - MOST_LISTED)} more` : "";
  const text = printable(`${lead}: ${items.slice(0, MOST_LISTED).join(", ")}${more}`);
  return `${paragraph(text, "  ").join("\n")}\n`;
}

function explanation(record: SolveRecord): string {
  if (record.conflict?.length) return sentence("These limits cannot all hold", record.conflict);
  const ray = record.status === "unbounded" && rayByName(record);
  if (!ray) return "";
  const steps = [...ray]
    .sort(([, a], [, b]) => Math.abs(b) - Math.abs(a))
    .map(([name, step]) => `${name} ${step > 0 ? "+" : ""}${rounded(step)}`);
  return sentence("The objective improves without end along", steps);
}

/** What follows the numbers of a row. A label that only repeats the id is left out. */
function remarks({ id, status, proved, labels = {} }: SolveRecord): string {
  const doubt = !proved && (status === "infeasible" || status === "unbounded");
  const texts = Object.entries(labels)
    .filter(([, text]) => text !== id)
    .map(([name, text]) => `${name}: ${text}`);
  return [...(doubt ? ["(not proved)"] : []), ...texts]
    .map((each) => `  ${printable(each)}`)
    .join("");
}

/** A table that is printed as it grows, so its first column widens when a longer id comes. */
export class ReadableTable {
  private readonly inexact: boolean;
  private idWidth = 12;
  /** Undefined while the last header still stands above the rows. */
  private beforeHeader: string | undefined = "";

  /** `inexact` says whether a bound may differ from the objective, and so deserves a column. */
  constructor(inexact: boolean) {
    this.inexact = inexact;
  }

  format(record: SolveRecord, { columnNames, rowNames }: Structure): string {
    const { status, objective, bound, route, ms, message } = record;
    const id = printable(record.id);
    if (id.length > this.idWidth && this.idWidth < WIDEST_ID) {
      this.idWidth = Math.min(id.length + ID_ROOM, WIDEST_ID);
    }
    const header =
      this.beforeHeader === undefined ? "" : `${this.beforeHeader}${this.line(HEADER)}\n`;
    const numbers = [numberText(objective), numberText(bound)];
    const line =
      status === "error"
        ? `${id.padEnd(this.idWidth)}  error       ${printable(message ?? "")}`
        : this.line([id, status, ...numbers, route ?? "", ms?.toFixed(3) ?? "-"]);
    const byColumn = { value: record.values, "reduced cost": record.reducedCosts };
    const lists =
      listByName("column", columnNames, byColumn) +
      listByName("row", rowNames, { dual: record.duals });
    this.beforeHeader = lists === "" ? undefined : "\n";
    return `${header}${line}${remarks(record)}\n${explanation(record)}${lists}`;
  }

  private line([id, status, objective, bound, route, ms]: string[]): string {
    const numbers = objective.padStart(16) + (this.inexact ? `  ${bound.padStart(16)}` : "");
    const end = `${route.padEnd(9)}  ${ms.padStart(9)}`;
    return `${id.padEnd(this.idWidth)}  ${status.padEnd(10)}  ${numbers}  ${end}`;
  }
}
