import { Spot } from "../../mesh/spot.js";
import { REACHED, walk } from "../../mesh/walk.js";
import { AGENT_REALS, AgentReal } from "../state/records.js";
import { takeAgent } from "../state/recordSpots.js";
import type { Roster } from "../state/roster.js";
import { Search } from "./findNeighbours.js";

const start = new Spot();
const centre = new Spot();
const beside = new Spot();

/** Whether the floor of the smaller of two agents leads to a place beside the larger, to the left or right of its own way. */
export function hasRoomToPass(roster: Roster, smaller: number, larger: number): boolean {
  const { reals } = roster.agents;
  takeAgent(roster, smaller, start);
  takeAgent(roster, larger, centre);
  const radii = reals[smaller * AGENT_REALS + AgentReal.radius] + reals[larger * AGENT_REALS + AgentReal.radius];
  const wishX = reals[smaller * AGENT_REALS + AgentReal.wishX];
  const wishZ = reals[smaller * AGENT_REALS + AgentReal.wishZ];
  const scale = radii / Math.max(Math.sqrt(wishX * wishX + wishZ * wishZ), 1e-30);
  for (let hand = 1; hand >= -1; hand -= 2) {
    beside.x = centre.x - hand * scale * wishZ;
    beside.z = centre.z + hand * scale * wishX;
    if (walk(roster.tables.triangles, start, beside, Search.sight) === REACHED) return true;
  }
  return false;
}
