import type { NavGeometry, Point } from "harmonav/core";

export interface AgentSettings {
  radius: number;
  maxSpeed: number;
  maxAcceleration: number;
  reachRadius: number;
}

/** What a benchmark needs of a crowd library. Each file beside this one adapts one library. */
export interface CrowdLibrary {
  name: string;
  load(navMesh: NavGeometry): Promise<LoadedLevel>;
}

export interface LoadedLevel {
  /** The size of what the library keeps about the level. */
  byteLength: number;
  /** One agent at each place, with no avoidance. */
  createCrowd(places: Point[], settings: AgentSettings): BenchCrowd;
  dispose(): void;
}

/** Agents are known by the index of their starting place. */
export interface BenchCrowd {
  goTo(agent: number, point: Point): void;
  chase(agent: number, quarry: number): void;
  /** One frame, with whatever the library needs to keep up with quarries that move. */
  update(dt: number): void;
  position(agent: number): Point;
  /** How many agents are in a queue for their path, where the library has one. */
  countWaiting?(): number;
  dispose(): void;
}
