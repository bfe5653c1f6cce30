import { BoxTree } from "../boxTree.js";
import { heightAt, lengthOf, triangleOf, type Draft } from "./draft.js";
import type { Seam } from "./findSeams.js";
import { reachOf, type Scale } from "./measureScale.js";

const STEP_PER_SIZE = 0.02;
const STEP_PER_EDGE = 0.15;
const RISER_PER_EDGE = 0.25;

export interface StepLimits {
  readonly scale: Scale;
  /** The corners of the mesh's vertical triangles. */
  readonly risers: Int32Array;
  /** The user's limit, which replaces the estimates. */
  readonly stepHeight: number | undefined;
}

/** Whether a seam's two sides differ in height by more than welding explains. */
export function isStep(seam: Seam, reach: number): boolean {
  return seam.gap > 2 * reach;
}

/** The greatest step that is joined where neither the user nor a riser says more. */
export function estimateStep({ size, typicalEdge }: Scale): number {
  return Math.min(STEP_PER_SIZE * size, STEP_PER_EDGE * typicalEdge);
}

/** Finds the seams that lie between two storeys. */
export class Storeys {
  private tree?: BoxTree;

  constructor(private readonly draft: Draft) {}

  areCrossedBy(seam: Seam, reach: number): boolean {
    return this.hasOtherFloor(seam, seam.edge, 4 * reach) || this.hasOtherFloor(seam, seam.other, -4 * reach);
  }

  /** Whether a third floor lies just inside one edge, about as near in height as the seam's two sides. */
  private hasOtherFloor(seam: Seam, edge: number, inset: number): boolean {
    const { draft } = this;
    const x = seam.x - seam.alongZ * inset;
    const z = seam.z + seam.alongX * inset;
    const own = edge === seam.edge ? seam.y - seam.rise / 2 : seam.y + seam.rise / 2;
    this.tree ??= BoxTree.over(draft, draft.corners, 3);
    return this.tree.someNear(x, z, 0, (triangle) => {
      if (triangle === triangleOf(edge)) return false;
      const height = heightAt(draft, triangle, x, z);
      return Math.abs(height - seam.y) <= Math.abs(seam.rise) && Math.abs(height - own) > seam.gap / 2;
    });
  }
}

/** Tells a step from a ledge, or from the edge of another storey. */
export class StepRule {
  private readonly storeys: Storeys;
  private riserTree?: BoxTree;

  constructor(
    private readonly draft: Draft,
    private readonly limits: StepLimits,
  ) {
    this.storeys = new Storeys(draft);
  }

  allows(seam: Seam): boolean {
    const reach = reachOf(this.limits.scale);
    return !isStep(seam, reach) || (this.isLowEnough(seam) && !this.storeys.areCrossedBy(seam, reach));
  }

  private isLowEnough(seam: Seam): boolean {
    const { scale, stepHeight } = this.limits;
    if (stepHeight !== undefined) return seam.gap <= stepHeight + scale.resolution;
    if (seam.gap <= estimateStep(scale)) return true;
    const length = Math.min(lengthOf(this.draft, seam.edge), lengthOf(this.draft, seam.other));
    return seam.gap <= RISER_PER_EDGE * Math.max(scale.typicalEdge, length) && this.hasRiser(seam);
  }

  /** Whether a vertical triangle fills the middle of the seam. */
  private hasRiser(seam: Seam): boolean {
    const { points, heights } = this.draft;
    const { risers, scale } = this.limits;
    const reach = 2 * reachOf(scale);
    this.riserTree ??= BoxTree.over(this.draft, risers, 3);
    return this.riserTree.someNear(seam.x, seam.z, reach, (riser) => {
      const [a, b, c] = Array.from(risers.subarray(3 * riser, 3 * riser + 3), (vertex) => {
        const [x, z] = [points[2 * vertex] - seam.x, points[2 * vertex + 1] - seam.z];
        const aside = Math.abs(x * seam.alongZ - z * seam.alongX);
        return { along: x * seam.alongX + z * seam.alongZ, up: heights[vertex] - seam.y, aside };
      });
      if (Math.max(a.aside, b.aside, c.aside) > reach) return false;
      const sides = [a.along * b.up - a.up * b.along, b.along * c.up - b.up * c.along, c.along * a.up - c.up * a.along];
      return Math.min(...sides) >= 0 || Math.max(...sides) <= 0;
    });
  }
}
