import type { Point } from "../mesh/geometry.js";
import type { AgentModes, AgentParameters } from "./parameters.js";
import type { Profile } from "./world/profile.js";

export interface CrowdOptions {
  /** Whether agents keep clear of each other. Default true. */
  avoidance?: boolean;
  /** Whether routes go round the places where agents are held up. Default false. */
  congestion?: boolean;
  /** Whether a change to the world starts a re-bake by itself. Default true. */
  autoRebake?: boolean;
}

export interface AgentOptions extends Partial<AgentParameters>, Partial<AgentModes> {
  /** Its kind. Default null. */
  profile?: Profile | null;
  /** The velocity with which it starts, as in a saved game. Its y is ignored. Default: at rest. */
  velocity?: Point;
}

export interface CrowdStats {
  /** How many legs agents have begun. */
  trips: number;
  /** How many of those needed the way out of a stall, because KL alone did not lead on. */
  stalledTrips: number;
}
