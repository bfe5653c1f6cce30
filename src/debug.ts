export { NavDebugView } from "./babylon/debug/navDebugView.js";
export type { NavDebugOptions } from "./babylon/debug/options.js";
