/**
 * workerMain.ts as one script, which the build fills in; source that runs unbuilt has no worker. Text needs no URL, so a
 * game's bundler has no file to find, and the page's origin does not matter.
 */
export const workerSource: string = "";
