// Reading and writing LP text, also in a browser. For lpfold's own packages; not a public API.
export { formatMps } from "./mps/format.js";
export { bytesOf, parseUnpacked } from "./parse-lp.js";
