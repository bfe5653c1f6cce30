import { nextEdge, type Floor } from "../floor.js";
import type { Point } from "../geometry.js";
import { NavWarning } from "../navWarning.js";
import type { Draft } from "./draft.js";

/** For each kind of fault: what is found, and what is done about it. */
const FAULTS = {
  "welded-seam": ["Vertices that almost coincide", "They were welded; weldDistance sets how near they must be."],
  "zero-area-triangle": ["Triangles with no area", "They were dropped."],
  "vertical-triangle": ["Vertical triangles", "They were dropped."],
  "duplicate-triangle": ["Triangles that repeat floor that is already there", "They were dropped."],
  "double-sided": ["Back faces of a double-sided mesh", "They were dropped."],
  "folded-triangle": ["Triangles folded over their neighbours", "They were smoothed out."],
  "mixed-winding": ["Triangles wound against the rest", "They were turned over."],
  "t-junction": ["Vertices that lie on another triangle's edge", "The edges were split there and joined."],
  step: ["Edges that meet at different heights", "They were joined as steps; stepHeight sets the highest."],
  "non-manifold-edge": [
    "Edges with more than one triangle on the same side",
    "The best continuation, if any, was joined; the other triangles end in a wall there.",
  ],
  overlap: ["Floors that overlap at one height", "The overlap was cut from one of them, and they were joined."],
  "ramp-foot": [
    "Ramps that end on other floor, away from its edges",
    "They were joined there; the floor that each overlaps is reached from the sides.",
  ],
  "open-seam": ["Seams too tangled to join", "They were left as walls; try another weldDistance."],
  "pinched-vertex": ["Floors that touch at a single vertex", "They were parted: agents cannot pass through a point."],
  "split-island": [
    "Parts of the floor that clearance cuts off",
    "They are islands now; lower clearance to reach them.",
  ],
  "lost-island": ["Islands no wider than twice the clearance", "They were dropped."],
} as const;

export type Fault = keyof typeof FAULTS;

/** Gathers the places of repairs into one warning for each kind. */
export class RepairLog {
  private readonly places = new Map<Fault, Point[]>();

  constructor(private readonly origin: Point) {}

  atVertex(fault: Fault, draft: Draft, vertex: number): void {
    this.atCentre(fault, draft, [vertex]);
  }

  atEdge(fault: Fault, draft: Draft, edge: number): void {
    this.atCentre(fault, draft, [draft.corners[edge], draft.corners[nextEdge(edge)]]);
  }

  atTriangle(fault: Fault, draft: Draft, triangle: number): void {
    const { corners } = draft;
    this.atCentre(fault, draft, [corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]]);
  }

  /** The point is measured from the origin. */
  atPoint(fault: Fault, x: number, y: number, z: number): void {
    this.add(fault, [[x, y, z]]);
  }

  onFloor(fault: Fault, floor: Floor, triangle: number): void {
    this.amidStarts(fault, floor, [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  }

  onFloorEdge(fault: Fault, floor: Floor, edge: number): void {
    this.amidStarts(fault, floor, [edge, nextEdge(edge)]);
  }

  toWarnings(): NavWarning[] {
    return Array.from(this.places, ([fault, places]) => {
      const [found, done] = FAULTS[fault];
      const where = `${places.length === 1 ? "1, at" : `${places.length}, the first at`} ${formatPoint(places[0])}`;
      return new NavWarning(fault, `${found}: ${where}. ${done}`, places);
    });
  }

  private amidStarts(fault: Fault, { points, corners, heights }: Floor, edges: number[]): void {
    this.add(
      fault,
      edges.map((edge) => [points[2 * corners[edge]], heights[edge], points[2 * corners[edge] + 1]]),
    );
  }

  private atCentre(fault: Fault, { points, heights }: Draft, vertices: number[]): void {
    this.add(
      fault,
      vertices.map((vertex) => [points[2 * vertex], heights[vertex], points[2 * vertex + 1]]),
    );
  }

  /** Notes the centre of some points, each x, y, z from the origin. */
  private add(fault: Fault, around: number[][]): void {
    const place = { x: this.origin.x, y: this.origin.y, z: this.origin.z };
    for (const [x, y, z] of around) {
      place.x += x / around.length;
      place.y += y / around.length;
      place.z += z / around.length;
    }
    const places = this.places.get(fault);
    if (places) places.push(place);
    else this.places.set(fault, [place]);
  }
}

export function formatPoint({ x, y, z }: Point): string {
  return `(${[x, y, z].map((value) => Number(value.toPrecision(6))).join(", ")})`;
}
