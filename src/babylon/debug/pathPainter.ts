import { Order } from "../../crowd/order.js";
import { OrderKind } from "../../crowd/state/records.js";
import type { NavPath } from "../../field/findPath.js";
import type { NavField } from "../../field/navField.js";
import type { Point } from "../../mesh/geometry.js";
import type { NavAgentBehavior } from "../behavior/navAgentBehavior.js";
import { freshWorldMatrix } from "../behavior/nodePose.js";
import { isSwarm } from "../targets.js";
import { drawCrossing } from "./drawLinks.js";
import { Palette } from "./palette.js";
import { isPlace, MILLISECONDS_PER_FRAME, placeOf } from "./places.js";
import type { Sketch } from "./sketch.js";

/** A velocity is drawn as the way that it covers in this many seconds. */
const VELOCITY_SECONDS = 0.5;

/** A path as it is drawn: lines that lie on the floor, with a link between each and the next. */
interface Route {
  readonly path: NavPath;
  readonly walks: Point[][];
  readonly field: NavField;
}

/** Draws the paths and velocities of behaviors. When there are many, they take turns to find their paths anew. */
export class PathPainter {
  private readonly routes = new WeakMap<NavAgentBehavior, Route>();
  private turn = 0;

  draw(sketch: Sketch, behaviors: readonly NavAgentBehavior[]): void {
    const deadline = performance.now() + MILLISECONDS_PER_FRAME;
    for (let left = behaviors.length; left > 0; left--) {
      this.turn = (this.turn + 1) % behaviors.length;
      this.findRoute(behaviors[this.turn]);
      if (performance.now() > deadline) break;
    }
    for (const behavior of behaviors) {
      const route = this.routes.get(behavior);
      if (route?.field === fieldOf(behavior)) drawRoute(sketch, route);
    }
    for (const behavior of behaviors) drawVelocity(sketch, behavior);
  }

  private findRoute(behavior: NavAgentBehavior): void {
    const field = fieldOf(behavior);
    const start = behavior.link?.to ?? feetOf(behavior);
    const end = destinationOf(behavior);
    if (end === null || !isPlace(start)) return void this.routes.delete(behavior);
    const path = field.findPath(start, end, { followGround: true });
    const landings = [0, ...(path.crossings ?? []).map(({ start }) => start + 1)];
    const walks = landings.map((landing, i) => path.points.slice(landing, landings[i + 1]));
    this.routes.set(behavior, { path, walks, field });
  }
}

function fieldOf({ profile, crowd }: NavAgentBehavior): NavField {
  return (profile ?? crowd).field;
}

/** The node's place and not the agent's, which on the GPU is a few frames ahead of it. */
function feetOf({ attachedNode, heightOffset }: NavAgentBehavior): Point {
  return freshWorldMatrix(attachedNode!).getTranslation().addInPlaceFromFloats(0, -heightOffset, 0);
}

function destinationOf({ crowd, source, target, targetIndex, state }: NavAgentBehavior): Point | null {
  if (state === "idle" || state === "arrived") return null;
  if (!(target instanceof Order)) return placeOf(crowd, target);
  if (target.kind === OrderKind.flee) return null;
  const named = target.targets[targetIndex];
  return placeOf(crowd, isSwarm(named) ? crowd.swarms.memberSoughtBy(source.agent) : named);
}

function drawRoute(sketch: Sketch, { path: { points, complete, crossings = [] }, walks, field }: Route): void {
  const ink = complete ? Palette.path : Palette.partialPath;
  for (const walk of walks) sketch.stroke(walk, 2, ink);
  for (const { start, link } of crossings) {
    drawCrossing(sketch, points[start], points[start + 1], field.links[link].motion, ink);
  }
  sketch.diamond(points[points.length - 1], 8, ink);
}

function drawVelocity(sketch: Sketch, behavior: NavAgentBehavior): void {
  const feet = feetOf(behavior);
  const { x, z } = behavior.velocity.scaleInPlace(VELOCITY_SECONDS);
  if (!isPlace(feet)) return;
  const tip = { x: feet.x + x, y: feet.y, z: feet.z + z };
  sketch.stroke([feet, tip], 3, Palette.velocity);
  sketch.arrowhead(feet, tip, Palette.velocity);
}
