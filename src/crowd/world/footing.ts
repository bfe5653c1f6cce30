import type { MeshTables } from "../../mesh/meshTables.js";
import { UNDERFOOT } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { AGENT_REALS, AgentReal } from "../state/records.js";
import type { SlotTable } from "../state/slotTable.js";

/** How near floor must be to count as under an agent. */
export const Footing = {
  /** In the ground plane. A new cut moves walls by rounding. */
  skins: 32,
  /** In height: so many skins, or this share of the agent's radius if that is more. */
  heightSkins: 256,
  heightRadii: 0.5,
} as const;

const nearest = new Spot();

/** Whether the triangle of `found` is under an agent's feet. `found` itself will not do: in a sliver it is pulled far. */
export function isUnderfoot(mesh: MeshTables, { reals }: SlotTable, slot: number, feet: Spot, found: Spot): boolean {
  nearest.triangle = found.triangle;
  UNDERFOOT.project(mesh.triangles, feet, nearest);
  const radius = reals[slot * AGENT_REALS + AgentReal.radius];
  return (
    (nearest.x - feet.x) ** 2 + (nearest.z - feet.z) ** 2 <= (Footing.skins * mesh.skin) ** 2 &&
    Math.abs(nearest.y - feet.y) <= Math.max(Footing.heightSkins * mesh.skin, Footing.heightRadii * radius)
  );
}
