import { isInPrism, type Prism, widen } from "../../mesh/features/prisms.js";
import { type Floor, nextEdge } from "../../mesh/floor.js";
import type { Frontage } from "./block.js";

/** Finds the walls of a cell that its obstacles have made. `chains` are its spans, which are no walls. */
export function findFrontages(
  { points, corners, twins, heights, islands }: Floor,
  chains: readonly number[][],
  obstacles: readonly (readonly Prism[])[],
  skin: number,
): Frontage[] {
  if (obstacles.length === 0) return [];
  const onSpans = new Set(chains.flatMap((chain) => chain.slice(0, -1)));
  const walls = [...twins.keys()].filter((edge) => twins[edge] < 0 && !onSpans.has(corners[edge]));
  const frontages: Frontage[] = [];
  obstacles.forEach((prisms, obstacle) => {
    const first = frontages.length;
    for (const prism of prisms.map((each) => widen(each, skin))) {
      for (const edge of walls) {
        const a = 2 * corners[edge];
        const b = 2 * corners[nextEdge(edge)];
        const x = (points[a] + points[b]) / 2;
        const z = (points[a + 1] + points[b + 1]) / 2;
        if (x < prism.minX || x > prism.maxX || z < prism.minZ || z > prism.maxZ) continue;
        if (!isInPrism(prism, x, (heights[edge] + heights[nextEdge(edge)]) / 2, z)) continue;
        const part = islands[Math.floor(edge / 3)];
        const frontage =
          frontages.slice(first).find((each) => each.part === part) ??
          frontages[frontages.push({ obstacle, part, walls: [] }) - 1];
        frontage.walls.push(points[a], heights[edge], points[a + 1], points[b], heights[nextEdge(edge)], points[b + 1]);
      }
    }
  });
  return frontages;
}
