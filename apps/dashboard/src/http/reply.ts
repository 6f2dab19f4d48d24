import type { HttpBindings } from "@hono/node-server";
import type { Hono } from "hono";

export type App = Hono<{ Bindings: HttpBindings }>;

/** Downloads hold names from users' files, so a browser must never take one for a page. */
const DATA_HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "content-security-policy": "default-src 'none'; sandbox",
};

export const CSV = "text/csv; charset=utf-8";

export function json(value: unknown, status = 200): Response {
  return Response.json(value, { status, headers: DATA_HEADERS });
}

export function downloadHeaders(type: string, name: string): Record<string, string> {
  const disposition = `attachment; filename="${name.replace(/[^\w.-]+/g, "_")}"`;
  return { ...DATA_HEADERS, "content-type": type, "content-disposition": disposition };
}

export function download(
  body: string | Uint8Array<ArrayBuffer>,
  type: string,
  name: string,
): Response {
  return new Response(body, { headers: downloadHeaders(type, name) });
}
