import type { NavGeometry, Point } from "harmonav/core";

/** One build of "harmonav/core". */
export type Core = typeof import("harmonav/core");

export interface AgentSettings {
  radius: number;
  maxSpeed: number;
  maxAcceleration: number;
  reachRadius: number;
}

/** What a benchmark needs of a crowd library. Each file beside this one adapts one library. */
export interface CrowdLibrary {
  name: string;
  /** The largest crowd that it is run with. */
  mostAgents: number;
  /** Only a build of Harmonav has this. */
  core?: Core;
  load(navMesh: NavGeometry): Promise<LoadedLevel>;
}

export interface LoadedLevel {
  /** The size of what the library keeps about the level, where it has a flat form. */
  byteLength?: number;
  /** One agent at each place. Avoidance is off unless asked for. */
  createCrowd(places: Point[], settings: AgentSettings, avoidance?: boolean): BenchCrowd;
  dispose(): void;
}

/** Agents are known by the index of their starting place. */
export interface BenchCrowd {
  goTo(agent: number, point: Point): void;
  chase(agent: number, quarry: number): void;
  /** One frame, with whatever the library needs to keep up with quarries that move. */
  update(dt: number): void;
  position(agent: number): Point;
  setMaxSpeed(agent: number, speed: number): void;
  /** Whether the library knows the agent's way to its target, and is not still searching for it. */
  hasRoute(agent: number): boolean;
  /** How many trips needed the way out of a stall, where the library has such a thing. */
  countStalledTrips?(): number;
  dispose(): void;
}
