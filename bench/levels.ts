import type { NavGeometry, Point } from "harmonav/core";
import { corpusLevel, corpusNavmesh, corpusTrips, hasCorpus } from "../test/support/corpus.js";
import { seededRandom } from "./random.js";

export interface Trip {
  from: Point;
  to: Point;
  /** The exact shortest length in the ground plane. */
  shortest: number;
}

export interface Level {
  name: string;
  navMesh: NavGeometry;
  /** What Recast builds this navmesh from, and with which settings. */
  source?: { geometry: NavGeometry; settings: Record<string, number> };
  trips?: Trip[];
}

const FROM_RECAST = ["dungeon", "nav_test", "undulating"];
const CORPUS = [...FROM_RECAST, "level", "arena"];
/** Generated levels, each ten times the size of the last, by the rooms along one side. */
const ROOMS: Record<string, number> = { rooms36: 6, rooms361: 19, rooms3600: 60 };

/** The settings from which the corpus's navmeshes came; the others are at their defaults. */
const CORPUS_SETTINGS = { cs: 0.3, ch: 0.2, walkableHeight: 10, walkableClimb: 4, walkableRadius: 2 };
const TILED_SETTINGS = { cs: 0.5, tileSize: 128, walkableRadius: 0 };

export const defaultLevelNames = hasCorpus ? [...CORPUS, "aurora"] : ["rooms36", "rooms361"];
export const levelNames = [...(hasCorpus ? defaultLevelNames : []), ...Object.keys(ROOMS)];

export function loadLevel(name: string): Level {
  if (name in ROOMS) {
    const navMesh = generateRooms(ROOMS[name]);
    return { name, navMesh, source: { geometry: navMesh, settings: TILED_SETTINGS } };
  }
  const navMesh = corpusNavmesh(name);
  let source: Level["source"];
  if (FROM_RECAST.includes(name)) source = { geometry: corpusLevel(name), settings: CORPUS_SETTINGS };
  if (name === "aurora") source = { geometry: facingUp(navMesh), settings: TILED_SETTINGS };
  return { name, navMesh, source, trips: corpusTrips(name) };
}

/** Recast takes only the triangles that face up as floor. */
function facingUp({ positions, indices }: NavGeometry): NavGeometry {
  const turned = Array.from(indices);
  for (let i = 0; i < turned.length; i += 3) {
    const [a, b, c] = turned.slice(i, i + 3).map((vertex) => 3 * vertex);
    const [ux, uz] = [positions[b] - positions[a], positions[b + 2] - positions[a + 2]];
    if (uz * (positions[c] - positions[a]) < ux * (positions[c + 2] - positions[a + 2]))
      turned.splice(i, 2, b / 3, a / 3);
  }
  return { positions, indices: turned };
}

/** Along each axis: a wall, then a room in five strips. Doors and pillars take the second or fourth strip. */
const STRIPS = [1, 3, 1.5, 3, 1.5, 3];

/** A square of rooms, `side` along each edge, with a pillar in each room and a door in each inner wall. */
export function generateRooms(side: number): NavGeometry {
  const random = seededRandom(1);
  const pickStrip = (): number => (random() < 0.5 ? 2 : 4);
  const lines = [0];
  for (let i = 0; i < side * STRIPS.length; i++) lines.push(lines[i] + STRIPS[i % STRIPS.length]);
  const positions = lines.flatMap((z) => lines.flatMap((x) => [x, 0, z]));
  const indices: number[] = [];
  const addCell = (room: number, i: number, j: number): void => {
    const near = (Math.floor(room / side) * STRIPS.length + j) * lines.length + (room % side) * STRIPS.length + i;
    const far = near + lines.length;
    indices.push(near, far, near + 1, near + 1, far, far + 1);
  };
  for (let room = 0; room < side * side; room++) {
    const pillar = [pickStrip(), pickStrip()];
    for (let i = 1; i < STRIPS.length; i++) {
      for (let j = 1; j < STRIPS.length; j++) if (i !== pillar[0] || j !== pillar[1]) addCell(room, i, j);
    }
    if (room % side > 0) addCell(room, 0, pickStrip());
    if (room >= side) addCell(room, pickStrip(), 0);
  }
  return { positions, indices };
}
