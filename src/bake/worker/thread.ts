import type { Job, Reply } from "./messages.js";
import { nodeThreads } from "./nodeThreads.js";

/** A worker of Node or of the browser. Whoever holds it sets its handlers. */
export interface Thread {
  onReply?: (reply: Reply) => void;
  /** The worker could not start, or has died. */
  onCrash?: (error: unknown) => void;
  post(job: Job): void;
  /** Whether it keeps Node from exiting. */
  keepAlive(isKept: boolean): void;
  end(): void;
}

/** Null where a worker is refused at once. A refusal can also come later, as a crash. */
export async function startThreadAsync(): Promise<Thread | null> {
  // The chunk brings the whole bake with it, which the page itself need not load.
  const chunk = await import("./workerSource.js").catch(() => null);
  if (!chunk?.workerSource) return null;
  for (const start of [startInNode, startInBrowser]) {
    try {
      const thread = start(chunk.workerSource);
      if (thread !== null) return thread;
    } catch {
      // Electron's pages, for one, have worker_threads but may start only the browser's kind.
    }
  }
  return null;
}

function startInNode(source: string): Thread | null {
  const threads = nodeThreads();
  if (threads === undefined) return null;
  // The worker needs none of the loaders that the process was started with.
  const worker = new threads.Worker(source, { eval: true, execArgv: [] });
  const thread: Thread = {
    post: (job) => worker.postMessage(job),
    keepAlive: (isKept) => (isKept ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
  worker.on("message", (reply) => thread.onReply?.(reply));
  worker.on("messageerror", (error) => thread.onCrash?.(error));
  worker.on("error", (error) => thread.onCrash?.(error));
  worker.on("exit", (code) => thread.onCrash?.(new Error(`The bake's worker exited with code ${code}.`)));
  return thread;
}

function startInBrowser(source: string): Thread | null {
  if (typeof Worker !== "function") return null;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  try {
    return wrapBrowserWorker(new Worker(url, { name: "Harmonav bake" }), url);
  } catch (error) {
    URL.revokeObjectURL(url);
    throw error;
  }
}

function wrapBrowserWorker(worker: Worker, url: string): Thread {
  const thread: Thread = {
    post: (job) => worker.postMessage(job),
    keepAlive: () => {},
    end() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
  worker.onmessage = (event) => thread.onReply?.(event.data);
  worker.onmessageerror = () => thread.onCrash?.(new Error("The answer of the bake's worker could not be read."));
  worker.onerror = (event) => {
    event.preventDefault();
    thread.onCrash?.(new Error(`The bake's worker failed. ${event.message ?? ""}`));
  };
  return thread;
}
