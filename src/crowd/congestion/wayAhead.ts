import { homeOf } from "../../kernel/home.js";
import type { FieldTables } from "../../kernel/tables.js";
import { Triangle } from "../../mesh/meshTables.js";
import { findFooting } from "../../mesh/nearestFloor.js";
import { Spot } from "../../mesh/spot.js";
import { endOf, startOf, transfer } from "../../mesh/walk.js";
import { Climb } from "../../steering/climb.js";
import { KlReader } from "../../steering/kl.js";
import { canReach } from "../../steering/terrain.js";
import { nextSpoke, spokeOf } from "../../steering/vertices.js";

const EDGES_AHEAD = 4;

const climbs = new WeakMap<FieldTables, Climb>();
const goal = new Spot();
const spot = new Spot();

/** The next few vertices on the kernel's way from a spot of the floor to a point, and the link to the last of them or -1. */
export function wayAhead(tables: FieldTables, from: Spot, to: Spot): { way: number[]; link: number } {
  const way: number[] = [];
  let link = -1;
  findFooting(tables, tables.root, to, goal);
  if (!canReach(tables, from.triangle, goal.triangle)) return { way, link };
  if (!climbs.has(tables)) climbs.set(tables, new Climb(tables, new KlReader(tables)));
  const climb = climbs.get(tables)!;
  const home = homeAt(tables, goal);
  let vertex = homeAt(tables, from);
  while (way.length < EDGES_AHEAD && link < 0 && (vertex = climb.next(vertex, home)) >= 0) {
    link = climb.link;
    way.push(vertex);
  }
  return { way, link };
}

/** The inner vertex that stands for a spot of the floor. */
export function homeAt({ triangles }: FieldTables, onFloor: Spot): number {
  transfer(triangles, onFloor, Triangle.delaunay, spot);
  return homeOf(triangles, spot);
}

export function meanEdgeAt({ triangles }: FieldTables, vertex: number): number {
  const { floats } = triangles;
  const first = spokeOf(triangles, vertex);
  let [spoke, sum, count] = [first, 0, 0];
  do {
    sum += Math.hypot(
      floats[endOf(spoke)] - floats[startOf(spoke)],
      floats[endOf(spoke) + 1] - floats[startOf(spoke) + 1],
    );
    count++;
    spoke = nextSpoke(triangles, spoke);
  } while (spoke !== first);
  return sum / count;
}
