import { JUMP_HEIGHT } from "../../crowd/step/crossLinks.js";
import type { NavLink } from "../../bake/links.js";
import type { NavField } from "../../field/navField.js";
import { takeLinkEnd } from "../../steering/terrain.js";
import { Link, LINK_WORDS } from "../../kernel/terrainTables.js";
import { isCovered, ObstacleSieve } from "../../mesh/features/obstacles.js";
import type { Point } from "../../mesh/geometry.js";
import { toWorld } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { type Ink, Palette } from "./palette.js";
import type { Sketch } from "./sketch.js";

/** Odd, so that a dashed line starts and ends with a dash. */
const PIECES = 15;

/** Draws each link between the places where its ends were stood, with a head at each exit. */
export function drawLinks(sketch: Sketch, field: NavField): void {
  const { tables, links } = field;
  const isShut = findShut(field);
  const spot = new Spot();
  for (let way = 0; way < tables.links.ints.length / LINK_WORDS; way++) {
    const link = links[tables.links.ints[way * LINK_WORDS + Link.source]];
    const [entry, exit] = [Link.entry, Link.exit].map((end) => {
      takeLinkEnd(tables, way, end, spot);
      return toWorld(tables, spot);
    });
    const ink = isShut(link) ? Palette.shutLink : Palette.link;
    const points = drawCrossing(sketch, entry, exit, link.motion, ink);
    sketch.arrowhead(points[PIECES - 1], exit, ink);
    if (link.bidirectional) {
      sketch.arrowhead(points[1], entry, ink);
      // The next record is the way back.
      way++;
    }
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

/** The tables do not say which links are shut, so this asks what the bake asked. */
function findShut({ recipe: { uncut }, obstacles, clearance }: NavField): (link: NavLink) => boolean {
  if (uncut === null) return () => false;
  const { prisms } = new ObstacleSieve(uncut, clearance).sift(obstacles);
  return ({ from, to }) => isCovered(uncut, prisms, from) || isCovered(uncut, prisms, to);
}
