import { checkFinite, checkOptions } from "../../mesh/checks.js";
import type { NavGeometry } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { boundsOf, checkHeightFits, fitsOnePiece } from "./levelGrid.js";
import type { ChunkOptions, RecastSettings } from "./recastOptions.js";

type ChunkBounds = Pick<ChunkOptions, "min" | "max">;

/** A chunk along one axis: its bounds in world units, and the nearest lines of the world's grid. */
interface Extent {
  min: number;
  max: number;
  firstLine: number;
  cells: number;
}

/** The triangles that reach a chunk's grid, in cells from the grid's least corner. */
export interface CellTriangles extends NavGeometry {
  isWalkable: boolean[];
  /** The grid's bottom and its height, in cell heights. */
  bottom: number;
  height: number;
}

/** Recast needs this many cells round a tile, beyond the radius, so that the tile's side is not taken for a ledge. */
const SPARE_CELLS = 3;
/**
 * Vertices are rounded to this many parts of a cell, which float32 holds exactly from any chunk's corner. Otherwise two
 * chunks could put a wall that lies on a grid line into different cells.
 */
const CELL_PARTS = 256;
/** A bound in the middle of a cell is common, and rounding in the game's own sums must not decide its line. */
const TIE_BREAK = 1e-4;

/** The part of the world's grid of cells that one chunk needs. A line of that grid runs through the world's origin. */
export class ChunkGrid {
  /** In cells. The width and the depth include the border on both sides. */
  readonly border: number;
  readonly width: number;
  readonly depth: number;
  private readonly x: Extent;
  private readonly z: Extent;

  constructor(
    bounds: ChunkBounds,
    private readonly settings: RecastSettings,
  ) {
    this.x = extentOf(bounds, "x", settings.cs);
    this.z = extentOf(bounds, "z", settings.cs);
    this.border = settings.walkableRadius + SPARE_CELLS;
    this.width = this.x.cells + 2 * this.border;
    this.depth = this.z.cells + 2 * this.border;
    if (!fitsOnePiece(this.width, this.depth)) {
      throw new NavError(
        `The chunk is ${this.x.cells} by ${this.z.cells} cells, too large to build. Raise cs, or use smaller chunks.`,
      );
    }
  }

  /** Null if no triangle reaches the grid. */
  toCells({ positions, indices }: NavGeometry): CellTriangles | null {
    const { cs, ch, walkableSlopeAngle } = this.settings;
    const [left, near] = [this.x.firstLine - this.border, this.z.firstLine - this.border];
    const leastUp = Math.cos((walkableSlopeAngle * Math.PI) / 180);
    const corners: number[] = [];
    const isWalkable: boolean[] = [];
    for (let i = 0; i < indices.length; i += 3) {
      const [a, b, c] = [3 * indices[i], 3 * indices[i + 1], 3 * indices[i + 2]];
      const reaches = (axis: number, start: number, cells: number): boolean =>
        Math.max(positions[a + axis], positions[b + axis], positions[c + axis]) >= start * cs &&
        Math.min(positions[a + axis], positions[b + axis], positions[c + axis]) <= (start + cells) * cs;
      if (!reaches(0, left, this.width) || !reaches(2, near, this.depth)) continue;
      for (const at of [a, b, c]) {
        corners.push(
          inCells(positions[at], cs) - left,
          inCells(positions[at + 1], ch),
          inCells(positions[at + 2], cs) - near,
        );
      }
      isWalkable.push(upwardShare(positions, a, b, c) > leastUp);
    }
    if (corners.length === 0) return null;
    const order = Int32Array.from({ length: corners.length / 3 }, (_, corner) => corner);
    const { min, max } = boundsOf({ positions: corners, indices: order });
    const bottom = Math.floor(min.y);
    const height = Math.ceil(max.y) - bottom;
    checkHeightFits(height);
    for (let y = 1; y < corners.length; y += 3) corners[y] -= bottom;
    return { positions: corners, indices: order, isWalkable, bottom, height };
  }

  /** Stretches the chunk's cells, by at most half a cell at each side, so that they end exactly at its bounds. */
  toWorld({ positions, indices }: NavGeometry, bottom: number): NavGeometry {
    const world = new Float64Array(positions.length);
    for (let i = 0; i < world.length; i += 3) {
      world[i] = placeIn(this.x, positions[i] - this.border);
      world[i + 1] = (positions[i + 1] + bottom) * this.settings.ch;
      world[i + 2] = placeIn(this.z, positions[i + 2] - this.border);
    }
    return { positions: world, indices };
  }
}

function extentOf(bounds: ChunkBounds, axis: "x" | "z", cs: number): Extent {
  const [min, max] = (["min", "max"] as const).map((end) => {
    checkOptions(`The chunk's ${end}, a point { x, z },`, bounds[end]);
    checkFinite(`The chunk's ${end}.${axis}`, bounds[end][axis]);
    return bounds[end][axis];
  });
  const [firstLine, lastLine] = [min, max].map((bound) => Math.round(bound / cs + TIE_BREAK));
  if (lastLine <= firstLine) {
    throw new NavError(
      `The chunk runs from ${axis} = ${min} to ${max}, but max must be at least a cell (${cs}) above min.`,
    );
  }
  return { min, max, firstLine, cells: lastLine - firstLine };
}

function inCells(value: number, size: number): number {
  return Math.round((value / size) * CELL_PARTS) / CELL_PARTS;
}

function placeIn({ min, max, cells }: Extent, cell: number): number {
  return cell === cells ? max : min + ((max - min) * cell) / cells;
}

/** The y of a triangle's unit normal. It is taken in the world, since a cell is not as high as it is wide. */
function upwardShare(positions: ArrayLike<number>, a: number, b: number, c: number): number {
  const [[ux, uy, uz], [vx, vy, vz]] = [b, c].map((to) =>
    [0, 1, 2].map((axis) => positions[to + axis] - positions[a + axis]),
  );
  const up = uz * vx - ux * vz;
  return up / Math.hypot(uy * vz - uz * vy, up, ux * vy - uy * vx);
}
