// Undoes what word processors and web pages do to a model. Names that come from spreadsheets may
// hold the same characters, so each is replaced only where it cannot be part of a name.
import { Buffer, isAscii, LONGEST_STRING } from "./bytes.js";

function rewrite(bytes: Buffer, change: (text: string) => string): Buffer {
  const isPlain = isAscii(bytes) || bytes.length > LONGEST_STRING;
  return isPlain ? bytes : Buffer.from(change(bytes.toString()));
}

/** No-break spaces count as blanks only in a file where one stands at the edge of a word. */
export function withPlainSpaces(bytes: Buffer): Buffer {
  return rewrite(bytes, (given) => {
    const text = given.replace(/[\u200b\ufeff]/g, "");
    const areBlanks = /(^|[\s:<>=+])[\u00a0\u202f]|[\u00a0\u202f][\s<>=+]/.test(text);
    return areBlanks ? text.replace(/[\u00a0\u202f]/g, " ") : text;
  });
}

export function withPlainSigns(bytes: Buffer, format: "mps" | "lp"): Buffer {
  return rewrite(bytes, (text) =>
    format === "mps"
      ? text.replace(/(?<=\s)[\u2212\u2013](?=\.?\d)/g, "-")
      : text
          .replace(/\u2212|(?<=[\s:<>=≤≥])[\u2010-\u2014]/g, "-")
          .replace(/(?<=\s)[≤≥]|[≤≥](?=\s*[-+\d])/g, (sign) => (sign === "≤" ? "<=" : ">=")),
  );
}
