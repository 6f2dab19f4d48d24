const DAY = 86_400_000;

/** A workbook keeps a time as a fraction of a day, which comes back a millisecond or so off. */
function rounded(date: Date): Date {
  const second = Math.round(date.getTime() / 1000) * 1000;
  return Math.abs(second - date.getTime()) <= 1 ? new Date(second) : date;
}

/** How to write the dates of one column in ISO 8601: with the time of day only if any has one. */
export function dateWriter(column: Iterable<unknown>, zone = ""): (date: Date) => string {
  let hasTime = false;
  for (const cell of column)
    hasTime ||= cell instanceof Date && rounded(cell).getTime() % DAY !== 0;
  return (date) => {
    if (Number.isNaN(date.getTime())) return "invalid date";
    const [day, time] = rounded(date)
      .toISOString()
      .split(/T|(?:\.000)?Z/);
    // That is where a workbook puts a time without a date.
    if (day.startsWith("1899-12-3")) return time;
    return hasTime ? `${day}T${time}${zone}` : day;
  };
}
