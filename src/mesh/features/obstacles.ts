import { cutFloor, type Cutter } from "../cut/cutFloor.js";
import type { Point } from "../geometry.js";
import { NavError } from "../navError.js";
import { standOnFloor } from "../nearestFloor.js";
import { formatPoint } from "../repair/repairLog.js";
import { Spot } from "../spot.js";
import { isInPrism, type Prism, prismsOf } from "./prisms.js";
import type { NavObstacle } from "./shapes.js";
import { carryGrounds, type GroundedFloor, type UncutFloor, unpackUncut } from "./uncutFloor.js";
import { touchesFloor, trianglesUnder } from "./underPrism.js";

/** What some obstacles do to a floor. */
export interface Imprint {
  /** Equal keys mean equal prisms. It is empty if there are none. */
  readonly key: string;
  /** Those that touch the floor. */
  readonly prisms: readonly Prism[];
}

/** Finds the obstacles that matter to one floor. Each is looked at once, as a checked obstacle never changes. */
export class ObstacleSieve {
  private readonly imprints = new WeakMap<NavObstacle, Imprint>();

  constructor(
    private readonly uncut: UncutFloor,
    private readonly clearance: number,
  ) {}

  /** The order of the obstacles, their names and any repeats make no difference. */
  sift(obstacles: readonly NavObstacle[]): Imprint {
    const byKey = new Map<string, readonly Prism[]>();
    for (const obstacle of obstacles) {
      if (!obstacle.enabled) continue;
      const { key, prisms } = this.imprintOf(obstacle);
      if (prisms.length > 0) byKey.set(key, prisms);
    }
    const keys = [...byKey.keys()].sort();
    return { key: keys.join(";"), prisms: keys.flatMap((key) => byKey.get(key)!) };
  }

  private imprintOf(obstacle: NavObstacle): Imprint {
    let imprint = this.imprints.get(obstacle);
    if (imprint) return imprint;
    const { uncut } = this;
    const clearance = obstacle.clearance ?? this.clearance;
    const prisms = prismsOf(obstacle, uncut.origin, clearance)
      .map((prism) => widen(prism, uncut.skin))
      .filter((prism) => touchesFloor(uncut, prism));
    imprint = { key: [obstacle.type, clearance, ...numbersOf(obstacle)].join(), prisms };
    this.imprints.set(obstacle, imprint);
    return imprint;
  }
}

function numbersOf(shape: NavObstacle): number[] {
  const of = ({ x, y, z }: Point): number[] => [x, y, z];
  if (shape.type === "box") return [...of(shape.center), ...of(shape.size), shape.rotation ?? 0];
  if (shape.type === "cylinder") return [...of(shape.center), shape.radius, shape.height];
  return [shape.height, ...shape.points.flatMap(of)];
}

/** So that rounding leaves no gap beside a door that just fits its frame, and the thinnest of them still cuts. */
function widen({ sides, bottom, top, minX, maxX, minZ, maxZ }: Prism, margin: number): Prism {
  return {
    sides: sides.map((value, at) => (at % 3 === 2 ? value + margin : value)),
    bottom: bottom - margin,
    top,
    minX: minX - 2 * margin,
    maxX: maxX + 2 * margin,
    minZ: minZ - 2 * margin,
    maxZ: maxZ + 2 * margin,
  };
}

export function cutObstacles(uncut: UncutFloor, prisms: readonly Prism[]): GroundedFloor {
  const { floor, grounds, sources } = unpackUncut(uncut);
  if (prisms.length === 0) return { floor, grounds };
  const ranks = new Int32Array(sources.length);
  sources.forEach((packed, triangle) => (ranks[packed] = triangle));
  const cutters = prisms.map((prism): Cutter => {
    return {
      sides: prism.sides,
      triangles: trianglesUnder(uncut, prism).map((packed) => ranks[packed]),
      removes: true,
    };
  });
  const cut = cutFloor(floor, cutters);
  if (cut.floor.islandCount === 0) {
    throw new NavError(
      `The obstacles cover the whole navmesh around ${formatPoint(floor.origin)}, and leave nothing to stand on. ` +
        "Check their sizes and their clearance, which are in world units.",
    );
  }
  return { floor: cut.floor, grounds: carryGrounds(grounds, cut.sources) };
}

/** Whether a prism blocks the floor on which a world point would stand if there were none. */
export function isCovered(uncut: UncutFloor, prisms: readonly Prism[], point: Point): boolean {
  if (prisms.length === 0) return false;
  const spot = new Spot();
  standOnFloor(uncut, point, spot);
  return prisms.some((prism) => isInPrism(prism, spot.x, spot.y, spot.z));
}
