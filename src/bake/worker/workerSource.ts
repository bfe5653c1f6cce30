/** workerMain.ts as one script. build/inlineWorker.js fills it in; source that runs without that plugin has no worker. */
export const workerSource: string = "";
