export interface NodeWorker {
  on(event: "message" | "messageerror" | "error" | "exit", listener: (value: never) => void): void;
  postMessage(message: unknown): void;
  terminate(): unknown;
  ref(): void;
  unref(): void;
}

interface NodeThreads {
  Worker: new (source: string, options: { eval: true; execArgv: string[] }) => NodeWorker;
  parentPort: MessagePort | null;
}

/** Node's worker_threads, if this is Node. An import of it would trouble bundlers for the browser. */
export function nodeThreads(): NodeThreads | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.("node:worker_threads") as NodeThreads | undefined;
}
