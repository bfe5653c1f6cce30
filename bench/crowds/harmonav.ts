import * as current from "harmonav/core";
import type { AgentOptions, Crowd, CrowdOptions, Point } from "harmonav/core";
import type { BenchCrowd, Core, CrowdLibrary } from "./crowdLibrary.js";

export const harmonav = harmonavBuild("Harmonav", current);
export const congestedHarmonav = harmonavBuild("Harmonav, congestion", current, { congestion: true });

export function harmonavBuild(name: string, core: Core, options: CrowdOptions = {}): CrowdLibrary {
  return {
    name,
    mostAgents: Infinity,
    core,
    async load(navMesh) {
      const field = core.bakeField(navMesh);
      return {
        byteLength: field.byteLength,
        createCrowd: (places, settings, avoidance = false) =>
          fillCrowd(new core.Crowd(field, { ...options, avoidance }), places, () => settings),
        dispose() {},
      };
    },
  };
}

export function fillCrowd(crowd: Crowd, places: Point[], optionsOf: (agent: number) => AgentOptions): BenchCrowd {
  const agents = places.map((place, i) => crowd.addAgent(place, optionsOf(i)));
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
