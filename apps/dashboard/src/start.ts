import { once } from "node:events";
import { mkdir, realpath } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { InputError } from "@lpfold/core";
import { requireWhole } from "@lpfold/core/internal";
import { Hono } from "hono";
import { homeFolder } from "./folder/paths.js";
import { addAnswerRoutes } from "./http/answer-routes.js";
import { addFolderRoutes } from "./http/folder-routes.js";
import { createGuard, isLoopback } from "./http/guard.js";
import { addPage } from "./http/page.js";
import { type App, json } from "./http/reply.js";
import { addRunRoutes } from "./http/run-routes.js";
import { addSolveRoute } from "./http/solve-route.js";
import { faultOf } from "./refusal.js";
import { Runner } from "./runs/runner.js";
import { CallThread } from "./threads/calls.js";
import type { ExplorerApi } from "./threads/explorer.js";
import type { ReaderApi } from "./threads/reader.js";
import type { SolverApi } from "./threads/solver.js";

const TOKEN = /^[\x21-\x7e]{16,}$/;
/** Clients such as Python's http.client fail on a connection that was closed while they were idle. */
const KEEP_ALIVE_MS = 120_000;

/** Where a dashboard keeps its files and listens. */
export interface DashboardOptions {
  /** The folder of families, models and runs. It is made if need be. */
  readonly dir: string;
  /** The default is 0, which takes any free port. */
  readonly port?: number;
  /** The default is `127.0.0.1`. A host other than loopback needs a `token`. */
  readonly host?: string;
  /** At least 16 visible ASCII characters, which every client must then send. */
  readonly token?: string;
}

/** A dashboard that is listening. */
export interface Dashboard {
  /** Such as `http://127.0.0.1:8377`. */
  readonly address: string;
  /** Stops listening, ends all threads, and marks unfinished runs as cut short. */
  readonly close: () => Promise<void>;
}

async function openFolder(dir: string): Promise<string> {
  try {
    await mkdir(dir, { recursive: true });
    const root = await realpath(dir);
    await homeFolder(root, "runs");
    return root;
  } catch (error) {
    const reason = `this cannot be the dashboard's folder: ${(error as Error).message}`;
    throw new InputError(reason, { file: dir }, { cause: error });
  }
}

/** Serves the pages and the solve route. Throws an `InputError` for a bad option or a busy port. */
export async function startDashboard(options: DashboardOptions): Promise<Dashboard> {
  const { dir, port = 0, host = "127.0.0.1", token } = options;
  requireWhole("the port", port, 0, 65535);
  if (token === undefined && !isLoopback(host)) {
    throw new InputError(`other machines can reach the host "${host}", so it needs a token`);
  }
  if (token !== undefined && !TOKEN.test(token)) {
    throw new InputError("a token needs at least 16 ASCII characters, and no space");
  }
  const root = await openFolder(dir);
  const runner = new Runner(root);
  const reader = new CallThread<ReaderApi>(new URL("threads/reader.js", import.meta.url), root);
  const solver = new CallThread<SolverApi>(new URL("threads/solver.js", import.meta.url), root);
  const explorer = new CallThread<ExplorerApi>(
    new URL("threads/explorer.js", import.meta.url),
    root,
  );

  const app: App = new Hono();
  const guard = createGuard(host, token);
  app.use(({ env, req }, next) => {
    guard(env.incoming.headers, req.path.startsWith("/api/") ? "private" : "public");
    return next();
  });
  addSolveRoute(app, solver);
  addFolderRoutes(app, root, reader);
  addRunRoutes(app, root, runner);
  addAnswerRoutes(app, root, explorer);
  await addPage(app);
  app.notFound(({ req }) => json({ error: `there is no route ${req.method} ${req.path}` }, 404));
  app.onError((error) => {
    const { status, message } = faultOf(error, root);
    return json({ error: message }, status);
  });

  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (incoming, outgoing) => {
    void listener(incoming, outgoing);
  });
  await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    const cause =
      error.code === "EADDRINUSE" ? "the port is in use; choose another" : error.message;
    throw new InputError(`cannot listen on ${host}:${port}: ${cause}`, {}, { cause: error });
  });
  const name = host.includes(":") ? `[${host}]` : host;
  return {
    address: `http://${name}:${(server.address() as AddressInfo).port}`,
    async close() {
      const stopped = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      const threads = [runner, reader, solver, explorer].map((each) => each.close());
      await Promise.all([stopped, ...threads]);
    },
  };
}
