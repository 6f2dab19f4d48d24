// The page shares these, so this file imports nothing.

/** The most series that are plotted at once. */
export const MOST_SERIES = 12;
/** The most items of a list that are sent at once. */
export const MOST_LISTED = 512;
