import type { Point } from "../../mesh/geometry.js";
import type { CarveJob } from "../cell/carveCell.js";
import type { Lattice, Leaf } from "./cellTree.js";
import type { Feature } from "./features.js";
import { gather, type Piece, rankIn } from "./piece.js";

/** The order in which a world holds its pieces and its areas, which a leaf's own lists do not keep. */
export interface Ranks {
  readonly pieces: readonly Piece[];
  readonly areas: readonly Feature[];
}

/** A leaf's obstacles or anchors, in an order that does not depend on when each came. */
export function featuresOf<Kind extends Feature["kind"]>(
  leaf: Pick<Leaf, "features">,
  kind: Kind,
): (Feature & { kind: Kind })[] {
  return leaf.features
    .filter((feature): feature is Feature & { kind: Kind } => feature.kind === kind)
    .sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function carveJobOf(leaf: Omit<Leaf, "weight">, ranks: Ranks, lattice: Lattice, origin: Point): CarveJob {
  const patches = [...leaf.patches].sort((a, b) => ranks.pieces.indexOf(a.piece) - ranks.pieces.indexOf(b.piece));
  const areas = featuresOf(leaf, "area").sort((a, b) => ranks.areas.indexOf(a) - ranks.areas.indexOf(b));
  const { floor, sources } = gather(patches, origin);
  const pieceOf = new Int32Array(sources.length);
  const namedBy = new Int32Array(sources.length).fill(-1);
  let first = 0;
  patches.forEach(({ piece, triangles }, index) => {
    pieceOf.fill(index, first, first + triangles.length);
    areas.forEach(({ patch }, area) => {
      if (patch?.piece !== piece) return;
      triangles.forEach((triangle, i) => rankIn(patch.triangles, triangle) >= 0 && (namedBy[first + i] = area));
    });
    first += triangles.length;
  });
  return {
    rect: leaf.rect,
    resolution: lattice.resolution,
    wallClearance: lattice.wallClearance,
    floor,
    pieceOf: sources.map((source) => pieceOf[source]),
    tolerances: patches.map(({ piece }) => piece.tolerances),
    namedBy: sources.map((source) => namedBy[source]),
    areas: areas.map(({ prisms, cost, speedFactor }) => ({ prisms, cost, speedFactor })),
    obstacles: featuresOf(leaf, "obstacle").flatMap(({ prisms }) => prisms),
  };
}
