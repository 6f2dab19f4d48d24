// `buffer` is Node's own module in Node. A browser bundle takes the package of that name, which
// has only the class.
import * as buffer from "buffer";

export { Buffer } from "buffer";

const native: Partial<typeof buffer> = { ...buffer };

export const LONGEST_STRING: number = native.constants?.MAX_STRING_LENGTH ?? 2 ** 28;

export function isAscii(bytes: Uint8Array): boolean {
  return native.isAscii?.(bytes) ?? bytes.every((byte) => byte < 0x80);
}

export function isUtf8(bytes: Uint8Array): boolean {
  if (native.isUtf8) return native.isUtf8(bytes);
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
