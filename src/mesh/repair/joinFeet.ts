import { cutFloor } from "../cut/cutFloor.js";
import type { Cutter } from "../cut/cutter.js";
import { nextEdge, type Floor } from "../floor.js";
import { triangleOf } from "./draft.js";
import { sideOf, sidesOf } from "./facets.js";
import { clipEdge, type Foot } from "./findFeet.js";
import type { Seam } from "./findSeams.js";
import { chain, ruleThrough, type JoinRule, type Remade } from "./joinRule.js";
import type { RepairLog } from "./repairLog.js";
import { findSlits, openSlits, spareFloorBeyond } from "./slits.js";
import { stitch, type SeamTest } from "./stitch.js";
import type { Tolerances } from "./tolerances.js";

/**
 * Slits the floor along each foot and joins the ramp to the side in front. An edge has only two sides, so the floor
 * beneath the ramp ends in a wall there. Returns null if no foot is joined.
 */
export function joinFeet(floor: Floor, feet: Foot[], rule: JoinRule, log?: RepairLog): Remade | null {
  if (feet.length === 0) return null;
  const cutters = feet.map((foot) => cutterOf(floor, foot, rule));
  const cut = cutFloor(floor, cutters);
  let slits = findSlits(floor, feet, cut);
  if (rule.isWholeLevel) slits = spareFloorBeyond(floor, cut, slits);
  if (slits.length === 0) return null;

  const joined = new Set(slits.map(({ foot }) => foot));
  for (const foot of joined) log?.onFloorEdge("ramp-foot", floor, foot);
  const feetOn = new Map<number, number[]>();
  feet.forEach(({ edge }, number) => {
    if (!joined.has(edge)) return;
    for (const ground of cutters[number].triangles) if (!feetOn.get(ground)?.push(edge)) feetOn.set(ground, [edge]);
  });
  const opened = chain(cut, openSlits(floor, cut, slits, rule));
  // A slit is known by its place, not by its half-edges, since welding may close up the slivers beside it.
  const closesSlit: SeamTest = (seam, a, b) => {
    const [first, second] = [opened.sources[a], opened.sources[b]];
    const shared = feetOn.get(first)?.filter((foot) => feetOn.get(second)?.includes(foot)) ?? [];
    return shared.some((foot) => runsAlong(floor, foot, seam, rule.tolerancesBetween(triangleOf(foot), first)));
  };
  const ramps = new Set(Array.from(joined, triangleOf));
  return chain(opened, stitch(opened.floor, ruleThrough(ruleAtFeet(rule, ramps), opened.sources), closesSlit));
}

/** Marks the floor under a foot's triangle, in every triangle of the ground that comes near the foot. */
function cutterOf(floor: Floor, { edge, grounds }: Foot, rule: JoinRule): Cutter {
  const ramp = triangleOf(edge);
  const sides = sidesOf(floor, ramp);
  const [x, z, offset] = sideOf(floor, edge);
  const line = [...sides, -x, -z, -offset];
  const triangles = new Set(grounds);
  for (const triangle of triangles) {
    const { weldDistance } = rule.tolerancesBetween(ramp, triangle);
    for (let border = 3 * triangle; border < 3 * triangle + 3; border++) {
      const other = floor.twins[border] < 0 ? ramp : triangleOf(floor.twins[border]);
      if (other !== ramp && clipEdge(floor, border, line, weldDistance).length > 0) triangles.add(other);
    }
  }
  return { sides, triangles, removes: false };
}

/** The floor beneath a foot that hovers is no other storey. */
function ruleAtFeet(rule: JoinRule, ramps: Set<number>): JoinRule {
  return {
    ...rule,
    tolerancesBetween(a, b) {
      const limits = rule.tolerancesBetween(a, b);
      return ramps.has(a) || ramps.has(b) ? { ...limits, overlapHeight: limits.stepHeight } : limits;
    },
  };
}

function runsAlong(floor: Floor, foot: number, seam: Seam, { weldDistance }: Tolerances): boolean {
  const { points, corners } = floor;
  const [x, z, offset] = sideOf(floor, foot);
  if (Math.abs(x * seam.x + z * seam.z - offset) > 2 * weldDistance) return false;
  const [from, to] = [foot, nextEdge(foot)].map((edge) => {
    return (points[2 * corners[edge] + 1] - seam.z) * x - (points[2 * corners[edge]] - seam.x) * z;
  });
  return from < 0 && to > 0 && Math.abs(x * seam.alongX + z * seam.alongZ) < Math.SQRT1_2;
}
