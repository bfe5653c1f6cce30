import { bakeField, Crowd, type NavField, type Point } from "harmonav/core";
import type { AgentSettings, BenchCrowd, CrowdLibrary } from "./crowdLibrary.js";

export const harmonav: CrowdLibrary = {
  name: "Harmonav",
  mostAgents: Infinity,
  async load(navMesh) {
    const field = bakeField(navMesh);
    return { byteLength: field.byteLength, createCrowd: (...rest) => createCrowd(field, ...rest), dispose() {} };
  },
};

function createCrowd(field: NavField, places: Point[], settings: AgentSettings, avoidance = false): BenchCrowd {
  const crowd = new Crowd(field, { avoidance });
  const agents = places.map((place) => crowd.addAgent(place, settings));
  return {
    goTo: (agent, point) => void (agents[agent].target = point),
    chase: (agent, quarry) => void (agents[agent].target = agents[quarry]),
    update: (dt) => crowd.update(dt),
    position(agent) {
      const { x, y, z } = agents[agent].position;
      return { x, y, z };
    },
    setMaxSpeed: (agent, speed) => void (agents[agent].maxSpeed = speed),
    hasRoute: (agent) => agents[agent].state === "moving" || agents[agent].state === "arrived",
    countStalledTrips: () => crowd.stats.stalledTrips,
    dispose: () => crowd.dispose(),
  };
}
