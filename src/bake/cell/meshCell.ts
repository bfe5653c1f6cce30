import { Role } from "../../kernel/tiling.js";
import { EditableMesh, type IslandTriangles } from "../../mesh/editableMesh.js";
import { measureIslands } from "../../mesh/measures.js";
import { mendAngles, partWalls } from "../../mesh/refine.js";
import type { Style } from "../plan/style.js";
import { axisAlong, runsUp } from "./rim.js";
import type { Span } from "./seams.js";

/** So that a sliver cannot use up the refinement, or outrun float32: pieces of a mean wall edge, and skins. */
const MOST_WALL_PIECES = 32;
const LEAST_DETAIL = 64;
/** Refinement stops at this many new vertices for each that it began with or that its radius calls for. */
const MOST_GROWTH = 12;
/** Along the border of an area, vertices are at most this share of the floor's width apart. */
const BORDER_SPACING = 0.5;

export interface CellPlan {
  readonly outline: IslandTriangles;
  readonly partCount: number;
  readonly spans: readonly Span[];
  /** The vertices of each span, as its half-edges run. The outline has only the first and the last. */
  readonly chains: readonly (readonly number[])[];
  readonly style: Style;
  readonly radius: number;
  readonly area: number;
  readonly skin: number;
  /** Adds the vertices that areas need, at a spacing for each part. */
  addBorders(mesh: EditableMesh, spacings: number[]): void;
}

export interface CellMesh {
  readonly delaunay: IslandTriangles;
  /** A `Role` for each vertex. Those on spans are portals. */
  readonly roles: Uint8Array;
  readonly chains: number[][];
}

/** Gives a cell's outline its inner vertices, and on each span just those that the neighbour has too. */
export function meshCell(plan: CellPlan): CellMesh {
  const { outline, spans, style, radius } = plan;
  const mesh = new EditableMesh(outline);
  const chains = spans.map((span, index) => addPortals(mesh, span, plan.chains[index]));
  const shared = [...chains.flatMap((chain) => chain.slice(1, -1)), ...junctionsOf(spans, chains)];
  for (const vertex of shared) mesh.isWall[vertex] = false;

  const sizes = measureIslands(outline, plan.partCount);
  if (style.hasTerrain) {
    plan.addBorders(
      mesh,
      sizes.map(({ width }) => Math.min(style.coarseness * BORDER_SPACING * width, radius)),
    );
  }
  if (style.leastAngle > 0) {
    mendAngles(mesh, {
      leastAngle: style.leastAngle,
      finest: sizes.map(({ width, wallEdge }) =>
        Math.max(style.detail * width, wallEdge / MOST_WALL_PIECES, LEAST_DETAIL * plan.skin),
      ),
      mostAdded: MOST_GROWTH * (mesh.islands.length + plan.area / radius ** 2) + MOST_WALL_PIECES ** 2,
      greatestRadius: radius,
    });
  }
  partWalls(mesh);
  const roles = new Uint8Array(mesh.isWall.map((isWall) => (isWall ? Role.wall : Role.inner)));
  for (const vertex of shared) roles[vertex] = Role.portal;
  return { delaunay: mesh.freeze(), roles, chains };
}

export function junctionsOf(spans: readonly Span[], chains: readonly (readonly number[])[]): number[] {
  return chains.filter((_, span) => spans[span].endsAtJunction).map((chain) => chain[chain.length - 1]);
}

function addPortals(mesh: EditableMesh, { side, portals }: Span, ends: readonly number[]): number[] {
  const chain = [ends[0]];
  const line = mesh.points[2 * ends[0] + 1 - axisAlong(side)];
  for (const place of runsUp(side) ? portals : [...portals].reverse()) {
    const [x, z] = axisAlong(side) === 0 ? [place, line] : [line, place];
    mesh.splitEdgeAt(mesh.rimFrom(chain[chain.length - 1]), x, z);
    chain.push(mesh.isWall.length - 1);
  }
  return [...chain, ends[ends.length - 1]];
}
