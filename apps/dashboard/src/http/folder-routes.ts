// The routes for families and models.
import { readFile, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { basename } from "node:path";
import { InputError } from "@lpfold/core";
import { PAPER_DATASETS, PUBLISHED } from "@lpfold/experiments";
import type { Context } from "hono";
import { netlibFiles } from "../folder/netlib.js";
import { modelFile, scanFolder } from "../folder/scan.js";
import { tableOptions } from "../folder/table-options.js";
import { addFamily, type Upload } from "../folder/upload.js";
import { LIMITS } from "../limits.js";
import { parseJson, Refusal } from "../refusal.js";
import type { CallThread } from "../threads/calls.js";
import type { ReaderApi } from "../threads/reader.js";
import type { DatasetView } from "../views.js";
import { readBody } from "./body.js";
import { type App, download, json } from "./reply.js";

function query({ req }: Context, name: string): string {
  const value = req.query(name);
  if (value) return value;
  throw new InputError(`the address lacks "${name}"`);
}

async function readUpload(incoming: IncomingMessage): Promise<Upload> {
  const headers = { "content-type": incoming.headers["content-type"] ?? "" };
  const body = new Response(await readBody(incoming, LIMITS.uploadBytes), { headers });
  const form = await body.formData().catch(() => undefined);
  const name = form?.get("name");
  if (!form || typeof name !== "string") {
    throw new InputError('an upload is a multipart form with "name" and "files"');
  }
  const files = form.getAll("files").filter((file) => typeof file !== "string");
  const options = form.get("options");
  return {
    name,
    files,
    options: typeof options === "string" ? parseJson(options, tableOptions) : {},
  };
}

export function addFolderRoutes(app: App, root: string, reader: CallThread<ReaderApi>): void {
  app.get("/api/models", async () => json({ models: (await scanFolder(root)).models }));
  app.get("/api/model", async (c) => json(await reader.call("model", query(c, "name"))));
  app.get("/api/model/file", async (c) => {
    const path = await modelFile(root, query(c, "name"));
    if (!(await stat(path)).isFile()) throw new Refusal(404, "this model is not a file");
    return download(await readFile(path), "application/octet-stream", basename(path));
  });

  app.get("/api/family", async (c) => json(await reader.call("family", query(c, "name"))));
  app.get("/api/instance", async (c) => {
    const which = { family: query(c, "family"), position: Number(query(c, "position")) };
    return json(await reader.call("instance", which));
  });
  app.post("/api/instance/limits", async ({ env }) => {
    const body = await readBody(env.incoming, LIMITS.solveBytes);
    return json(await reader.call("limits", body.toString()));
  });

  let uploads = 0;
  app.post("/api/families", async ({ env }) => {
    if (uploads === LIMITS.uploadsAtOnce) {
      throw new Refusal(429, `${uploads} uploads are being read already; try again`);
    }
    uploads++;
    try {
      const upload = await readUpload(env.incoming);
      await addFamily(root, upload, (family) => reader.call("family", family));
      return json({ name: upload.name }, 201);
    } finally {
      uploads--;
    }
  });

  app.get("/api/datasets", async () => {
    const files = await netlibFiles(root);
    const datasets = PAPER_DATASETS.map((name): DatasetView => {
      const { title, netlib, ratio } = PUBLISHED[name];
      return { name, title, available: !netlib || files.has(name), published: ratio };
    });
    return json(datasets);
  });
}
