import { type DetourMeshTile, getNavMeshPositionsAndIndices, type NavMesh } from "recast-navigation";
import type { NavLink } from "../../../bake/links.js";
import { connectionsOf, GROUND_POLYGON, tilesOf } from "../detourFeatures.js";
import { type Outline, outlineOf } from "./polygonOutline.js";
import { flagsIn, type Surface, surfaceOf } from "./surface.js";

/** A polygon of the navmesh as it was built or loaded. */
export interface Polygon {
  /** The place of its tile in Detour's grid. */
  readonly tile: string;
  /** Its place in the tile. */
  readonly index: number;
  /** Its triangles' numbers in `Survey.positions`. */
  readonly triangles: readonly number[];
  readonly builtSurface: Surface;
  surface: Surface;
  /** Whether the field needs it. That is so once it has had a flag. */
  isNeeded: boolean;
}

/** A polygon that the game has changed in a tile which the tile cache has built again. */
export interface LaterPolygon extends Outline {
  readonly surface: Surface;
}

export interface KnownConnection {
  /** It costs its length. */
  readonly link: NavLink;
  readonly surface: Surface;
}

/** The flags and areas of a Detour navmesh, kept up with the game's changes to them. */
export class Survey {
  /** Nine numbers for each triangle of `polygons`. */
  readonly positions: Float32Array;
  /** By Detour's references. */
  readonly polygons = new Map<number, Polygon>();
  readonly laterPolygons = new Map<number, LaterPolygon>();
  /** Each connection that has been open, starting with those of the first bake, in their order. */
  readonly connections = new Map<string, KnownConnection>();
  private readonly edited = new Set<number>();
  private readonly unread = new Set<number>();

  constructor(private readonly navMesh: NavMesh) {
    this.positions = new Float32Array(getNavMeshPositionsAndIndices(navMesh)[0]);
    this.readPolygons();
    this.readConnections();
    this.watchEdits();
  }

  /** Detour forgets the changes to a tile when it builds that again. */
  noteRebuiltTiles(): void {
    for (const ref of this.edited) if (!this.navMesh.isValidPolyRef(ref)) this.unread.add(ref);
  }

  /** Reads what the game has set since the last call, and returns whether anything is different. */
  catchUp(): boolean {
    if (this.unread.size === 0) return false;
    let hasChanged = this.readConnections();
    for (const ref of this.unread) {
      const isValid = this.navMesh.isValidPolyRef(ref);
      if (isValid) this.edited.add(ref);
      else this.edited.delete(ref);
      if (isValid ? this.readEdit(ref) : this.forgetEdit(ref)) hasChanged = true;
    }
    this.unread.clear();
    return hasChanged;
  }

  /** Detour tells of no change, and reading every polygon in every frame would take too long. */
  private watchEdits(): void {
    const { navMesh, unread } = this;
    for (const name of ["setPolyFlags", "setPolyArea"] as const) {
      const set = navMesh[name].bind(navMesh);
      navMesh[name] = (ref, value) => {
        unread.add(ref >>> 0);
        return set(ref, value);
      };
    }
    const restore = navMesh.restoreTileState.bind(navMesh);
    navMesh.restoreTileState = (tile, ...state) => {
      const base = navMesh.getPolyRefBase(tile);
      for (let index = tile.header()!.polyCount() - 1; index >= 0; index--) unread.add((base | index) >>> 0);
      return restore(tile, ...state);
    };
  }

  private readPolygons(): void {
    let next = 0;
    for (const tile of tilesOf(this.navMesh)) {
      const [base, place] = [this.navMesh.getPolyRefBase(tile), placeOf(tile)];
      for (let index = 0, count = tile.header()!.polyCount(); index < count; index++) {
        const polygon = tile.polys(index);
        if (polygon.getType() !== GROUND_POLYGON) continue;
        const triangles = Array.from({ length: tile.detailMeshes(index).triCount() }, () => next++);
        const surface = surfaceOf(polygon);
        const isNeeded = flagsIn(surface) !== 0;
        const known = { tile: place, index, triangles, builtSurface: surface, surface, isNeeded };
        this.polygons.set((base | index) >>> 0, known);
      }
    }
  }

  private readConnections(): boolean {
    let hasChanged = false;
    const keys = new Set<string>();
    for (const { link, polygon, given, isOpen } of connectionsOf(this.navMesh)) {
      let key = `${link.name} ${given}`;
      while (keys.has(key)) key += "'";
      keys.add(key);
      const [known, surface] = [this.connections.get(key), surfaceOf(polygon)];
      if (known ? known.surface === surface : !isOpen) continue;
      this.connections.set(key, { link: known?.link ?? link, surface });
      hasChanged = true;
    }
    return hasChanged;
  }

  private readEdit(ref: number): boolean {
    const { tile, poly } = this.navMesh.getTileAndPolyByRef(ref);
    const [known, surface] = [this.polygons.get(ref), surfaceOf(poly)];
    if (poly.getType() !== GROUND_POLYGON || surface === (known ?? this.laterPolygons.get(ref))?.surface) return false;
    if (known) {
      known.surface = surface;
      known.isNeeded ||= flagsIn(surface) !== 0;
    } else {
      this.laterPolygons.set(ref, { ...outlineOf(tile, poly), surface });
      // Any of the tile's first polygons may lie under it.
      const place = placeOf(tile);
      for (const polygon of this.polygons.values()) polygon.isNeeded ||= polygon.tile === place;
    }
    return true;
  }

  private forgetEdit(ref: number): boolean {
    const known = this.polygons.get(ref);
    if (!known || known.surface === known.builtSurface) return this.laterPolygons.delete(ref);
    known.surface = known.builtSurface;
    return true;
  }
}

function placeOf(tile: DetourMeshTile): string {
  const header = tile.header()!;
  return `${header.x()} ${header.y()} ${header.layer()}`;
}
