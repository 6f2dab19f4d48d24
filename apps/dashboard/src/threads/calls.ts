// Calls into a thread that lives as long as the server: `CallThread` outside, `answerCalls` inside.
import { parentPort, Worker, workerData } from "node:worker_threads";
import { LIMITS } from "../limits.js";
import { errorOf, type Fault, faultOf, Refusal } from "../refusal.js";

type Methods = Record<string, (argument: never) => Promise<unknown>>;
type Call = readonly [id: number, method: string, argument: unknown];
type Reply = readonly [id: number, value: unknown, fault?: Fault];

interface Waiting {
  readonly resolve: (value: never) => void;
  readonly reject: (error: Error) => void;
}

/** Starts its thread on the first call, and again after it has died. */
export class CallThread<Api extends Methods> {
  private readonly script: URL;
  private readonly root: string;
  private readonly waiting = new Map<number, Waiting>();
  private worker: Worker | undefined;
  private calls = 0;
  private closed = false;

  constructor(script: URL, root: string) {
    this.script = script;
    this.root = root;
  }

  call<Name extends keyof Api & string>(
    method: Name,
    argument: Parameters<Api[Name]>[0],
  ): Promise<Awaited<ReturnType<Api[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error("the dashboard is closing");
      if (this.waiting.size >= LIMITS.waitingCalls) {
        throw new Refusal(429, `${LIMITS.waitingCalls} requests are waiting already; try again`);
      }
      this.worker ??= this.start();
      this.waiting.set(++this.calls, { resolve, reject });
      this.worker.postMessage([this.calls, method, argument] satisfies Call);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.worker?.terminate();
  }

  private start(): Worker {
    let cause = "it was stopped";
    return new Worker(this.script, { workerData: this.root, execArgv: [] })
      .on("message", ([id, value, fault]: Reply) => {
        const call = this.waiting.get(id);
        this.waiting.delete(id);
        if (fault) call?.reject(errorOf(fault));
        else call?.resolve(value as never);
      })
      .on("error", (error) => (cause = faultOf(error, this.root).message))
      .on("exit", () => {
        this.worker = undefined;
        for (const { reject } of this.waiting.values()) {
          reject(new Error(`the thread for this request ended: ${cause}`));
        }
        this.waiting.clear();
      });
  }
}

/** Serves the methods that `open` makes for the dashboard's folder. */
export function answerCalls(open: (root: string) => Methods): void {
  const root = workerData as string;
  const methods = open(root);
  const send = (reply: Reply): void => parentPort?.postMessage(reply);
  parentPort?.on("message", ([id, method, argument]: Call) => {
    methods[method](argument as never).then(
      (value) => send([id, value]),
      (error: unknown) => send([id, undefined, faultOf(error, root)]),
    );
  });
}
