import type { NavGeometry, Point } from "harmonav/core";
import { geometryFromRecast } from "harmonav/recast";
import { init } from "recast-navigation";
import { generateTiledNavMesh } from "recast-navigation/generators";
import { corpusLevel, corpusNavmesh, corpusTrips, hasCorpus } from "../test/support/corpus.js";
import { type Grid, gridGeometry, mazeGrid, pittedGrid } from "./grids/grid.js";
import { shortestOnGrid } from "./grids/shortestOnGrid.js";
import { findGround } from "./polygons.js";
import { seededRandom } from "./random.js";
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
  listTrips?(): Trip[];
}

const FROM_RECAST = ["dungeon", "nav_test", "undulating"];
const CORPUS = [...FROM_RECAST, "level", "arena"];
/** Generated levels, each ten times the size of the last, by the rooms along one side. */
const ROOMS: Record<string, number> = { rooms36: 6, rooms361: 19, rooms3600: 60 };
/** Generated levels with thousands of wall corners. */
const GRIDS: Record<string, () => Grid> = {
  towers: () => pittedGrid(96, 900),
  forest: () => pittedGrid(256, 6000),
  maze: () => mazeGrid(48),
};
const GRID_TRIPS = 100;

/** The settings from which the corpus's navmeshes came; the others are at their defaults. */
const CORPUS_SETTINGS = { cs: 0.3, ch: 0.2, walkableHeight: 10, walkableClimb: 4, walkableRadius: 2 };
const TILED_SETTINGS = { cs: 0.5, tileSize: 128, walkableRadius: 0 };

export const [smallLevelName, largeLevelName] = hasCorpus ? ["dungeon", "aurora"] : ["rooms36", "rooms361"];
export const defaultLevelNames = [...(hasCorpus ? CORPUS : [smallLevelName]), largeLevelName, ...Object.keys(GRIDS)];
/** The navmesh that Recast builds from towers, where rounded corners make agents aim most often. */
export const recastLevelName = "recastTowers";
export const levelNames = [...new Set([...defaultLevelNames, recastLevelName, ...Object.keys(ROOMS)])];

await init();

export function loadLevel(name: string): Level {
  if (name === recastLevelName) return throughRecast(name, loadLevel("towers").source!);
  if (name in GRIDS) return gridLevel(name, GRIDS[name]());
  if (name in ROOMS) {
    const navMesh = generateRooms(ROOMS[name]);
    return { name, navMesh, source: { geometry: navMesh, settings: TILED_SETTINGS } };
  }
  const navMesh = corpusNavmesh(name);
  let source: Level["source"];
  if (FROM_RECAST.includes(name)) source = { geometry: corpusLevel(name), settings: CORPUS_SETTINGS };
  if (name === "aurora") source = { geometry: facingUp(navMesh), settings: TILED_SETTINGS };
  return { name, navMesh, source, listTrips: () => corpusTrips(name) };
}

/** A square floor of two triangles, with Recast's settings for unit boxes on it. */
export function emptyLevel(side: number): Level {
  const navMesh = gridGeometry({ side: 1, cellSize: side, open: Uint8Array.of(1) });
  return { name: "empty", navMesh, source: { geometry: navMesh, settings: settingsForGaps(1) } };
}

function throughRecast(name: string, source: NonNullable<Level["source"]>): Level {
  const built = generateTiledNavMesh(source.geometry.positions, source.geometry.indices, source.settings);
  if (!built.success) throw new Error(`Recast could not build ${name}: ${built.error}`);
  const { positions, indices } = geometryFromRecast(built.navMesh);
  built.navMesh.destroy();
  return { name, navMesh: { positions, indices }, source };
}

function gridLevel(name: string, grid: Grid): Level {
  const navMesh = gridGeometry(grid);
  const listTrips = (): Trip[] => {
    const [ground, random, shortest] = [findGround(navMesh), seededRandom(1), shortestOnGrid(grid)];
    return Array.from({ length: GRID_TRIPS }, () => {
      const [from, to] = ground.scatter(2, random);
      return { from, to, shortest: shortest(from, to) };
    });
  };
  return { name, navMesh, source: { geometry: navMesh, settings: settingsForGaps(grid.cellSize) }, listTrips };
}

/** Recast drops one cell along each ledge, so a gap stays open only if it is some four cells wide. */
function settingsForGaps(width: number): Record<string, number> {
  return { ...TILED_SETTINGS, cs: Math.min(TILED_SETTINGS.cs, width / 4) };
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
