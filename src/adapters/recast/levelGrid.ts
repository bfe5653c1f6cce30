import type { NavGeometry, Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import type { RecastSettings } from "./recastOptions.js";

/** Recast keeps a height in 13 bits, and flattens whatever is higher. */
const MAX_CELL_HEIGHT = 2 ** 13 - 1;
/** Recast keeps a vertex's cell in 16 bits. */
const MAX_CELL_SIDE = 2 ** 16 - 1;
/** A cell takes some 50 bytes for each floor, out of a WebAssembly heap of 2 GB. */
const MAX_SOLO_CELLS = 2 ** 24;
/** recast-navigation drops the tiles beyond this number. */
const MAX_TILES = 2 ** 14;
const ADVICE = "Is the level in metres, and free of a sky box?";

export interface Bounds {
  min: Point;
  max: Point;
}

/** The box round the vertices that triangles use. */
export function boundsOf({ positions, indices }: NavGeometry): Bounds {
  const min = { x: Infinity, y: Infinity, z: Infinity };
  const max = { x: -Infinity, y: -Infinity, z: -Infinity };
  for (const [offset, axis] of (["x", "y", "z"] as const).entries()) {
    let least = Infinity;
    let most = -Infinity;
    for (let corner = 0; corner < indices.length; corner++) {
      const value = positions[3 * indices[corner] + offset];
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    min[axis] = least;
    max[axis] = most;
  }
  return { min, max };
}

/** Refuses a level that Recast would cut short without a word, or run out of memory on. */
export function checkGridFits({ min, max }: Bounds, { cs, ch, tileSize }: RecastSettings): void {
  const width = Math.ceil((max.x - min.x) / cs);
  const depth = Math.ceil((max.z - min.z) / cs);
  if (tileSize > 0) {
    const tiles = Math.ceil(width / tileSize) * Math.ceil(depth / tileSize);
    if (tiles > MAX_TILES) {
      throw new NavError(
        `The level needs ${tiles} tiles, but Recast allows ${MAX_TILES}. Raise tileSize or cs. ${ADVICE}`,
      );
    }
  } else if (!fitsOnePiece(width, depth)) {
    throw new NavError(
      `The level is ${width} by ${depth} cells, too large to build in one piece. Raise cs, or set tileSize. ${ADVICE}`,
    );
  }
  checkHeightFits(Math.ceil((max.y - min.y) / ch));
}

/** Whether Recast can build a grid of so many cells without tiles. */
export function fitsOnePiece(width: number, depth: number): boolean {
  return width * depth <= MAX_SOLO_CELLS && Math.max(width, depth) <= MAX_CELL_SIDE;
}

export function checkHeightFits(height: number): void {
  if (height > MAX_CELL_HEIGHT) {
    throw new NavError(`The level is ${height} cells high, but Recast allows ${MAX_CELL_HEIGHT}. Raise ch. ${ADVICE}`);
  }
}

/** A copy of the geometry, moved by `sign` times `offset`. */
export function translate({ positions, indices }: NavGeometry, offset: Point, sign: 1 | -1): NavGeometry {
  const shift = [offset.x, offset.y, offset.z];
  return { positions: Float64Array.from(positions, (value, i) => value + sign * shift[i % 3]), indices };
}
