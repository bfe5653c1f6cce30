import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { NavGeometry } from "harmonav/core";
import { Masonry } from "./masonry.js";
import { grow, type Rectangle } from "./shapes.js";
import type { Stage } from "./stage.js";

/** Metres between a wall and the centre of a character who touches it. */
const MARGIN = 0.5;

/** What is drawn of a level, and where a character's centre may go. */
export interface Scenery {
  readonly mesh: Mesh;
  readonly navMesh: NavGeometry;
}

/** A flat, walled island. Its navmesh is the ground less the footprints, so it needs no Recast. */
export class Grounds extends Masonry {
  private readonly footprints: Rectangle[] = [];

  constructor(private readonly area: Rectangle) {
    super();
  }

  /** Keeps characters out of an area, and returns it. */
  occupy(area: Rectangle): Rectangle {
    this.footprints.push(grow(area, MARGIN));
    return area;
  }

  /** Walls the island in, puts it on the stage, and looks at it from `distance` times its radius. */
  show(stage: Stage, distance: number): Scenery {
    this.enclose();
    const mesh = stage.add(this.seen.toMesh("grounds", stage.scene));
    const flames = stage.add(this.flames.toMesh("flames", stage.scene), { castsShadow: false });
    (flames.material as StandardMaterial).emissiveColor = Color3.White();
    stage.add(this.sea.toMesh("sea", stage.scene), { castsShadow: false });
    stage.frame(mesh, distance);
    return { mesh, navMesh: floorAround(grow(this.area, -MARGIN), this.footprints) };
  }

  private enclose(): void {
    const [west, south, east, north] = this.area;
    this.seen.block(grow(this.area, 1.4), -3, 0, "#a8957c");
    this.wall([west, south - 1, east, south], 0, 0.7);
    this.wall([west, north, east, north + 1], 0, 2);
    for (const x of [west - 1, east]) this.wall([x, south, x + 1, north], 0, 0.7);
    for (const x of [west - 2, east + 2]) {
      this.tower(x, north + 2, 4);
      this.brazier([x + (x < west ? 1.5 : -1.5), 0, south - 0.5]);
    }
    this.sea.block(grow(this.area, 2.4), -3, -2.3, "#d5f3ee");
    this.sea.block(grow(this.area, 5), -3, -2.4, "#3cb3bd");
    this.sea.block(grow(this.area, 8 * (east - west)), -4, -2.8, "#2492ad");
  }
}

/** Cuts the area along every side of every hole, so that neighbouring cells share whole edges. */
function floorAround(area: Rectangle, holes: readonly Rectangle[]): NavGeometry {
  const cutsAlong = (axis: number): number[] =>
    [...new Set([area, ...holes].flatMap((sides) => [sides[axis], sides[axis + 2]]))].sort((a, b) => a - b);
  const [xs, zs] = [cutsAlong(0), cutsAlong(1)];
  const indices: number[] = [];
  for (let row = 0; row + 1 < zs.length; row++) {
    for (let column = 0; column + 1 < xs.length; column++) {
      const [x, z] = [xs[column], zs[row]];
      if (holes.some(([west, south, east, north]) => x >= west && x < east && z >= south && z < north)) continue;
      const near = row * xs.length + column;
      const far = near + xs.length;
      indices.push(near, near + 1, far + 1, near, far + 1, far);
    }
  }
  return { positions: zs.flatMap((z) => xs.flatMap((x) => [x, 0, z])), indices };
}
