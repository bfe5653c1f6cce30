import { checkBoolean, checkFinite, checkOptions, checkPoint } from "../../mesh/checks.js";
import { completeObstacle, type NavObstacle } from "../../mesh/features/shapes.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { Handle } from "./handle.js";
import type { Roll } from "./roll.js";

/** Something that agents must go round, made by `crowd.addObstacle`. */
export class Obstacle extends Handle {
  /** @internal */
  declare part: NavObstacle;

  /** @internal A new object for each new shape, whether it is enabled or not. */
  solid: NavObstacle;

  /** @internal */
  constructor(roll: Roll<object, NavObstacle>, completed: NavObstacle) {
    super(roll, completed);
    this.solid = withEnabled(completed, true);
  }

  get name(): string | undefined {
    return this.solid.name;
  }

  /** A frozen description. A new one keeps the name, clearance, `isDoor` and `enabled` of the old, unless it gives its own. */
  get shape(): NavObstacle {
    return this.part;
  }

  set shape(shape: NavObstacle) {
    this.checkPresent();
    checkOptions("The obstacle's shape", shape);
    const old = this.part;
    const { name = old.name, clearance = old.clearance, isDoor = old.isDoor, enabled = old.enabled! } = shape;
    const completed = completeObstacle("The obstacle", { ...shape, name, clearance, isDoor, enabled });
    const solid = withEnabled(completed, true);
    // A game may copy a mesh's place every frame, whether it has moved or not.
    if (JSON.stringify(solid) !== JSON.stringify(this.solid)) {
      this.solid = solid;
      this.replace(withEnabled(solid, enabled));
    }
    this.enabled = enabled;
  }

  /** While this is false, the obstacle blocks nothing. */
  get enabled(): boolean {
    return this.part.enabled!;
  }

  set enabled(enabled: boolean) {
    this.checkPresent();
    checkBoolean("enabled", enabled);
    if (enabled !== this.enabled) this.replace(withEnabled(this.solid, enabled));
  }

  /** The opposite of `enabled`. */
  get isOpen(): boolean {
    return !this.enabled;
  }

  open(): void {
    this.enabled = false;
  }

  shut(): void {
    this.enabled = true;
  }

  /**
   * @param center For a polygon, the new mean of its points.
   * @param rotation About Y, as `mesh.rotation.y`. A cylinder ignores it, and a polygon is turned through `shape`.
   */
  moveTo(center: Point, rotation?: number): void {
    checkPoint("The obstacle's center", center);
    if (rotation !== undefined) checkFinite("The obstacle's rotation", rotation);
    const { shape } = this;
    if (shape.type === "box") this.shape = { ...shape, center, rotation: rotation ?? shape.rotation };
    else if (shape.type === "cylinder") this.shape = { ...shape, center };
    else if (rotation === undefined) this.shape = { ...shape, points: centerOn(shape.points, center) };
    else throw new NavError("A polygon has no rotation. To turn it, set its shape to one with the turned points.");
  }
}

/** An obstacle that is opened and shut. Any obstacle can be, so a door that comes from a file is one still. */
export type Door = Obstacle;

function withEnabled(completed: NavObstacle, enabled: boolean): NavObstacle {
  return completed.enabled === enabled ? completed : completeObstacle("The obstacle", { ...completed, enabled });
}

function centerOn(points: readonly Point[], center: Point): readonly Point[] {
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) => {
    const shift = center[axis] - points.reduce((sum, point) => sum + point[axis], 0) / points.length;
    const size = points.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0);
    // The mean is rounded, and that alone must not count as a move.
    return Math.abs(shift) > points.length * Number.EPSILON * size ? shift : 0;
  });
  return points.map((point) => ({ x: point.x + x, y: point.y + y, z: point.z + z }));
}
