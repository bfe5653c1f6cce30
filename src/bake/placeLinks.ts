import type { Passage } from "../kernel/terrain.js";
import { Link, LINK_WORDS, Motion } from "../kernel/terrainTables.js";
import type { Point } from "../mesh/geometry.js";
import type { MeshTables } from "../mesh/meshTables.js";
import { standOnFloor } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { Words } from "../mesh/words.js";
import type { NavLink } from "./links.js";

/** Stands the ends of links on the floor. There is a passage, and a `Link` record, for each way across each. */
export function placeLinks(
  links: readonly NavLink[],
  mesh: MeshTables,
  isCovered: (point: Point) => boolean,
): { passages: Passage[]; records: Words } {
  const ways = links.flatMap((link, source) => {
    const [from, to] = [new Spot(), new Spot()];
    standOnFloor(mesh, link.from, from);
    standOnFloor(mesh, link.to, to);
    const cost =
      link.cost ?? (link.motion === "teleport" ? 0 : Math.hypot(to.x - from.x, to.y - from.y, to.z - from.z));
    const common = { source, cost, isOpen: !isCovered(link.from) && !isCovered(link.to) };
    const back = link.bidirectional ? [{ ...common, entry: to, exit: from }] : [];
    return [{ ...common, entry: from, exit: to }, ...back];
  });

  const records = new Words(ways.length * LINK_WORDS);
  const writeSpot = (at: number, { x, y, z, triangle }: Spot): void => {
    records.floats.set([x, y, z], at);
    records.ints[at + 3] = triangle;
  };
  ways.forEach(({ entry, exit, cost, source }, way) => {
    const at = way * LINK_WORDS;
    const { motion = "straight", duration = motion === "teleport" ? 0 : -1 } = links[source];
    writeSpot(at + Link.entry, entry);
    writeSpot(at + Link.exit, exit);
    records.floats[at + Link.cost] = cost;
    records.floats[at + Link.duration] = duration;
    records.ints[at + Link.motion] = Motion[motion];
    records.ints[at + Link.source] = source;
  });
  return { passages: ways, records };
}
