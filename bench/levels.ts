import type { NavGeometry, Point } from "harmonav/core";
import { corpusLevel, corpusNavmesh, corpusTrips, hasCorpus } from "../test/support/corpus.js";
import { generateRooms } from "./rooms.js";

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
export const [smallLevelName, largeLevelName] = hasCorpus ? ["dungeon", "aurora"] : defaultLevelNames;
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
