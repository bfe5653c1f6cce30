import { JUMP_HEIGHT } from "../../crowd/step/crossLinks.js";
import type { NavLink } from "../../bake/links.js";
import type { NavField } from "../../field/navField.js";
import type { Point } from "../../mesh/geometry.js";
import { type Ink, Palette } from "./palette.js";
import type { Sketch } from "./sketch.js";

/** Odd, so that a dashed line starts and ends with a dash. */
const PIECES = 15;

/** Draws each link between the places where its ends were stood, with a head at each exit. */
export function drawLinks(sketch: Sketch, field: NavField): void {
  const { origin } = field.bake.recipe;
  for (const { link, places, source, isBack, isOpen } of field.bake.ways) {
    if (source < 0 || isBack) continue;
    const [entry, exit] = places.map(({ x, y, z }) => ({ x: x + origin.x, y: y + origin.y, z: z + origin.z }));
    const ink = isOpen ? Palette.link : Palette.shutLink;
    const points = drawCrossing(sketch, entry, exit, link.motion, ink);
    sketch.arrowhead(points[PIECES - 1], exit, ink);
    if (link.bidirectional) sketch.arrowhead(points[1], entry, ink);
  }
}

/** Draws the line on which an agent crosses, dashed for a teleport, and returns its points. */
export function drawCrossing(sketch: Sketch, from: Point, to: Point, motion: NavLink["motion"], ink: Ink): Point[] {
  const [x, y, z] = [to.x - from.x, to.y - from.y, to.z - from.z];
  const arc = motion === "jump" ? 4 * JUMP_HEIGHT * Math.hypot(x, y, z) : 0;
  const points = Array.from({ length: PIECES + 1 }, (_, i) => {
    const share = i / PIECES;
    return { x: from.x + share * x, y: from.y + share * (y + arc * (1 - share)), z: from.z + share * z };
  });
  if (motion !== "teleport") sketch.stroke(points, 2, ink);
  else for (let i = 0; i < PIECES; i += 2) sketch.stroke([points[i], points[i + 1]], 2, ink);
  return points;
}
