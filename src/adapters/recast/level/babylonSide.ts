export { splitOptions } from "../../../babylon/crowdOptions.js";
export { NavCrowd } from "../../../babylon/navCrowd.js";
