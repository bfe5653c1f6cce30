import type { Cut } from "../cut/cutFloor.js";
import { nextEdge, previousEdge, type Floor } from "../floor.js";
import { formFloor } from "./assembleFloor.js";
import { areaOf, triangleOf } from "./draft.js";
import { beyond, cutErrorOf, planeOf, sideOf } from "./facets.js";
import type { Foot } from "./findFeet.js";
import { findGroups } from "./findGroups.js";
import type { JoinRule, Remade } from "./joinRule.js";

/** Two twins of the cut floor that run along a foot of the uncut one: one beneath its ramp, and one in front. */
export interface Slit {
  readonly foot: number;
  readonly beneath: number;
  readonly front: number;
}

/** The cut has one cutter for each foot. */
export function findSlits(floor: Floor, feet: Foot[], cut: Cut): Slit[] {
  const error = cutErrorOf(floor);
  const slits: Slit[] = [];
  cut.floor.twins.forEach((front, beneath) => {
    if (front < 0) return;
    for (const number of cut.covers[triangleOf(beneath)]) {
      if (cut.covers[triangleOf(front)].includes(number)) continue;
      const side = sideOf(floor, feet[number].edge);
      const aside = Math.min(beyond(cut.floor, side, beneath), beyond(cut.floor, side, nextEdge(beneath)));
      if (aside >= -error) slits.push({ foot: feet[number].edge, beneath, front });
    }
  });
  return slits;
}

function open(given: Int32Array, slits: Slit[]): Int32Array {
  const twins = given.slice();
  for (const { beneath, front } of slits) twins[beneath] = twins[front] = -1;
  return twins;
}

/** A ramp as wide as its floor cuts off what lies beyond. As at any crowded edge, the way to the most floor wins. */
export function spareFloorBeyond(floor: Floor, cut: Cut, slits: Slit[]): Slit[] {
  const { labels, areas } = findGroups(cut.floor, open(cut.floor.twins, slits));
  const groupOf = new Int32Array(floor.islands.length);
  cut.sources.forEach((source, triangle) => (groupOf[source] = labels[triangle]));
  return slits.filter(({ foot, beneath, front }) => {
    const [ramp, behind, ahead] = [groupOf[triangleOf(foot)], labels[triangleOf(beneath)], labels[triangleOf(front)]];
    if (behind === ahead || behind === ramp) return true;
    // A ramp that can be reached another way is worth only the floor that it hides: that of a quad on its foot.
    return areas[behind] <= (ramp === ahead ? 2 * areaOf(floor, triangleOf(foot)) : areas[ramp]);
  });
}

/** Parts the twins, and drops the stubs that this cuts off: the lip by which a floor reached past a ramp's end. */
export function openSlits(floor: Floor, cut: Cut, slits: Slit[], rule: JoinRule): Remade {
  const { points, heights } = cut.floor;
  const corners = cut.floor.corners.slice();
  const twins = open(cut.floor.twins, slits);
  const { labels, membersOf } = findGroups(cut.floor, twins);
  const liesAlong = (foot: number, triangle: number): boolean => {
    const [side, plane] = [sideOf(floor, foot), planeOf(floor, triangleOf(foot))];
    const { stepHeight } = rule.tolerancesBetween(triangleOf(foot), cut.sources[triangle]);
    return [3 * triangle, 3 * triangle + 1, 3 * triangle + 2].every((edge) => {
      const gap = heights[edge] - plane.heightAt(points[2 * corners[edge]], points[2 * corners[edge] + 1]);
      return Math.abs(gap) <= stepHeight && beyond(cut.floor, side, edge) > beyond(floor, side, previousEdge(foot)) / 2;
    });
  };
  const footOf = new Map(slits.map(({ foot, beneath }) => [labels[triangleOf(beneath)], foot]));
  for (const { front } of slits) footOf.delete(labels[triangleOf(front)]);
  for (const [group, foot] of footOf) {
    const members = membersOf(group);
    if (!members.every((triangle) => liesAlong(foot, triangle))) continue;
    for (const triangle of members) corners.fill(-1, 3 * triangle, 3 * triangle + 3);
  }
  return formFloor({ points, corners, twins, heights }, floor.origin);
}
