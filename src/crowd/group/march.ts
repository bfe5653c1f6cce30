import type { Point } from "../../mesh/geometry.js";
import type { Agent } from "../agent.js";
import { directionOf, Frame, groundGap, type GroundVector } from "./frame.js";

/** The way of a group as a whole. */
export interface March {
  /** The direction of its last stretch. */
  readonly arrival: GroundVector;
  /** Where each member would be, if the group kept its order round the bends of the way. Only their differences count. */
  readonly starts: readonly GroundVector[];
}

/** @param stretch A direction is taken over at least this length, so that a corner close by does not decide it. */
export function planMarch(agents: readonly Agent[], target: Point, stretch: number): March {
  const positions = agents.map(({ position }) => position);
  const middle = { x: 0, y: 0, z: 0 };
  for (const { x, z } of positions) {
    middle.x += x / agents.length;
    middle.z += z / agents.length;
  }
  const central = positions.reduce((a, b) => (groundGap(b, middle) < groundGap(a, middle) ? b : a));
  const { field } = agents[positions.indexOf(central)];
  const { hit, point } = field.raycast(central, middle);
  const { points } = field.findPath(hit ? central : point, target);
  const [first, last] = [points[0], points.at(-1)!];
  const ahead = points.find((each) => groundGap(each, first) >= stretch) ?? last;
  const behind = points.reverse().find((each) => groundGap(each, last) >= stretch) ?? first;
  const arrival = directionOf(behind, last) ?? { x: 0, z: 1 };
  const [before, after] = [new Frame(first, directionOf(first, ahead) ?? arrival), new Frame(last, arrival)];
  return { arrival, starts: positions.map((position) => after.toWorld(before.toLocal(position))) };
}
