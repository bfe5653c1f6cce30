import type { NavField } from "../field/navField.js";
import { BaseCrowd } from "./baseCrowd.js";
import { Traffic } from "./congestion/traffic.js";
import type { CrowdOptions } from "./crowdOptions.js";

/** Agents that steer over one field, each to its own target. It needs no engine. Its members are those of `BaseCrowd`. */
export class Crowd extends BaseCrowd {
  constructor(field: NavField, options: CrowdOptions = {}) {
    super(field, options, Traffic);
  }
}
