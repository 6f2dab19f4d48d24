const ISO =
  /^(\d{4})[-/](\d{2})(?:[-/](\d{2})(?:[T ](\d{1,2})(:\d{2}(?::\d{2}(?:\.\d+)?)?) ?(Z|[+-]\d{2}:?\d{2})?)?)?$/;

/** Milliseconds since 1970 for a date that starts with its year, or NaN. No zone means UTC. */
export function timeOf(text: string): number {
  const match = ISO.exec(text.trim());
  if (!match) return NaN;
  const [, year, month, day = "01", hour = "0", minutes = ":00", zone = "Z"] = match;
  return Date.parse(`${year}-${month}-${day}T${hour.padStart(2, "0")}${minutes}${zone}`);
}

/** The times of a label, if it holds different dates and nothing else. An empty cell is NaN. */
export function timesOf(texts: readonly string[]): Float64Array | undefined {
  const times = new Float64Array(texts.length);
  for (const [i, text] of texts.entries()) {
    times[i] = timeOf(text);
    if (Number.isNaN(times[i]) && text !== "") return undefined;
  }
  const first = times.find(Number.isFinite) ?? NaN;
  return times.some((time) => Math.abs(time - first) > 0) ? times : undefined;
}
