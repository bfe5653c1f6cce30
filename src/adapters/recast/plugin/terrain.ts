import { completeLink, type NavLink } from "../../../bake/links.js";
import type { PlacedArea, Recipe } from "../../../bake/plan/contents.js";
import type { Patch, Piece } from "../../../bake/plan/piece.js";
import type { Crowd } from "../../../crowd/crowd.js";
import { Area } from "../../../crowd/world/area.js";
import { completeAddedFloor } from "../../../crowd/world/floorPiece.js";
import { Link } from "../../../crowd/world/link.js";
import type { NavField } from "../../../field/navField.js";
import { completeArea } from "../../../mesh/features/areas.js";
import type { AreaCosts } from "../detourFeatures.js";
import type { RecastBakeOptions } from "../fromRecast.js";
import { indexPiece, looseGeometry } from "./pieceIndex.js";
import { areaIn, nameOf, type Surface } from "./surface.js";
import type { Polygon, Survey } from "./survey.js";

/** An area holds at most this many polygons, which follow each other in one tile, so a change re-bakes little. */
const POLYGONS_IN_AREA = 16;

/** The pieces of floor, areas and links that stand for a Detour navmesh, with names to which a profile can give costs. */
export class Terrain {
  /** Rises whenever `furnish` would give a crowd something new. */
  version = 0;
  readonly areaCosts: AreaCosts;
  /** One for each of the survey's connections, and no two of one name. */
  links: NavLink[];
  /** The surfaces that a filter has set apart. Areas make a field larger, so no others get any unless they cost more. */
  private readonly marked = new Set<Surface>();
  private readonly pieceOf = new Map<Polygon, Piece>();
  private readonly indices = new Map<Piece, (triangles: number[]) => Patch>();
  private readonly recipe: Recipe;
  private readonly gameAreas: readonly PlacedArea[];
  private readonly gameLinks: readonly NavLink[];

  /** @param field As `readBakeInput` describes it, for the navmesh of `survey` and for `options`. */
  constructor(
    readonly survey: Survey,
    field: NavField,
    options: RecastBakeOptions,
  ) {
    const { pieces, areas, links } = field.bake.contents;
    this.recipe = field.bake.recipe;
    this.areaCosts = { ...options.areaCosts };
    this.gameAreas = areas.slice(areas.length - (options.areas?.length ?? 0));
    this.gameLinks = links.slice(survey.connections.size);
    this.links = links.slice(0, survey.connections.size);
    for (const polygon of survey.polygons.values()) if (polygon.isNeeded) this.pieceOf.set(polygon, pieces[0]);
    this.renewLinks();
  }

  /** What a unit of length costs an agent that has no profile. */
  costOf(surface: Surface): number {
    return this.areaCosts[areaIn(surface)] ?? 1;
  }

  /** Takes in the game's changes to the navmesh, and returns whether there were any. */
  catchUp(): boolean {
    if (!this.survey.catchUp()) return false;
    const linkCount = this.links.length;
    this.renewLinks();
    const hasGrown = this.addFloor() || this.links.length > linkCount;
    if (hasGrown || this.marked.size > 0 || Object.keys(this.areaCosts).length > 0) this.version++;
    return true;
  }

  /** Sees to it that these surfaces have areas, and that the links go by their names. */
  mark(surfaces: readonly Surface[]): void {
    if (this.version === 0 || surfaces.some((surface) => !this.marked.has(surface))) this.version++;
    for (const surface of surfaces) this.marked.add(surface);
  }

  /** Brings a crowd's world up to `version`. A re-bake knows an area by its content, so it redoes only what differs. */
  furnish({ world: { parts } }: Crowd): void {
    for (const piece of new Set(this.pieceOf.values())) if (!parts.floors.parts.includes(piece)) parts.addFloor(piece);
    const areas = [...this.placeAreas(), ...this.gameAreas];
    for (const area of parts.areas.handles) area.remove();
    for (const area of areas) parts.areas.put(new Area(parts.areas, area), area);
    for (const link of parts.links.handles) link.remove();
    for (const link of [...this.links, ...this.gameLinks]) parts.links.put(new Link(parts.links, link), link);
  }

  /** The ends stay the same objects, by which a re-bake knows a link that an agent is crossing. */
  private renewLinks(): void {
    const names = new Set(this.gameLinks.map(({ name }) => name));
    this.links = Array.from(this.survey.connections.values(), ({ link, surface }, index) => {
      const name = names.has(link.name) ? `${link.name} (${index})` : link.name;
      const cost = link.cost! * this.costOf(surface);
      const known = this.links[index] ?? completeLink("The connection", link);
      names.add(name);
      return known.name === name && known.cost === cost ? known : Object.freeze({ ...known, name, cost });
    });
  }

  /** Makes a piece of the polygons that have had no flags until now, and returns whether there are any. */
  private addFloor(): boolean {
    const { polygons, positions } = this.survey;
    const added = [...polygons.values()].filter((polygon) => polygon.isNeeded && !this.pieceOf.has(polygon));
    if (added.length === 0) return false;
    const corners = added.flatMap(({ triangles }) => triangles.flatMap((i) => [...positions.slice(9 * i, 9 * i + 9)]));
    const piece = completeAddedFloor(looseGeometry(corners), {}, this.recipe);
    for (const polygon of added) this.pieceOf.set(polygon, piece);
    return true;
  }

  private *placeAreas(): Generator<PlacedArea> {
    const areaOf = (surface: Surface, shape: object) =>
      completeArea("The polygon", { ...shape, name: nameOf(surface), cost: this.costOf(surface) });
    // If the last area went with a door that opens, the whole field would be baked again.
    for (const surface of this.marked) yield { area: areaOf(surface, { triangles: [], enabled: false }), patch: null };
    for (const { piece, surface, triangles } of this.groupPolygons()) {
      yield { area: areaOf(surface, { triangles }), patch: this.indexOf(piece)(triangles) };
    }
    for (const polygon of this.survey.laterPolygons.values()) yield { area: areaOf(polygon.surface, polygon) };
  }

  private groupPolygons(): Iterable<{ piece: Piece; surface: Surface; triangles: number[] }> {
    const pieces = [...new Set(this.pieceOf.values())];
    const groups = new Map<string, { piece: Piece; surface: Surface; triangles: number[] }>();
    for (const [{ tile, index, surface, triangles }, piece] of this.pieceOf) {
      if (!this.marked.has(surface) && this.costOf(surface) === 1) continue;
      const key = [pieces.indexOf(piece), tile, Math.floor(index / POLYGONS_IN_AREA), surface].join();
      if (!groups.has(key)) groups.set(key, { piece, surface, triangles: [] });
      groups.get(key)!.triangles.push(...triangles);
    }
    return groups.values();
  }

  private indexOf(piece: Piece): (triangles: number[]) => Patch {
    if (!this.indices.has(piece)) {
      this.indices.set(piece, indexPiece(piece, this.recipe.origin, looseGeometry(this.survey.positions)));
    }
    return this.indices.get(piece)!;
  }
}
