import type { NavField } from "../field/navField.js";
import type { NavGeometry, Point } from "../mesh/geometry.js";

/** A wall has an edge within 10° of the vertical. The upright slivers of Recast's navmeshes have none. */
const MOST_LEAN = 0.17;
/** A level gives itself away by its largest walls, so the rest need no look. */
const WALLS_TRIED = 200;

interface Wall {
  area: number;
  /** Just before and just behind its middle, and well below its top. */
  sides: Point[];
  height: number;
}

/** What to tell a game that gave a level in place of a navmesh, or else null. Risers and skirts are no sign of that. */
export function levelWarning(geometry: NavGeometry, field: NavField): string | null {
  const passed = wallsOf(geometry)
    .sort((a, b) => b.area - a.area)
    .slice(0, WALLS_TRIED)
    .filter((wall) => isWalkedThrough(wall, field));
  // A wall has two triangles at least, and a sliver in a navmesh one.
  if (passed.length < 2) return null;
  const place = Object.values(passed[0].sides[0]).map((value: number) => Number(value.toFixed(2)));
  return (
    `Harmonav was given a level in place of a navmesh: agents will walk through its walls, as at (${place.join(", ")}). ` +
    "NavCrowd.CreateAsync takes every surface for floor. For a level's own meshes, call " +
    'createNavCrowdAsync(scene, meshes) from "harmonav/recast", or pass only the ground and give each wall to addObstacle.'
  );
}

function wallsOf({ positions, indices }: NavGeometry): Wall[] {
  const walls: Wall[] = [];
  const isPlumb = (a: number, b: number): boolean =>
    Math.hypot(positions[a] - positions[b], positions[a + 2] - positions[b + 2]) <
    MOST_LEAN * Math.abs(positions[a + 1] - positions[b + 1]);
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [3 * indices[at], 3 * indices[at + 1], 3 * indices[at + 2]];
    if (!isPlumb(a, b) && !isPlumb(b, c) && !isPlumb(c, a)) continue;
    const cross = (u: number, v: number): number =>
      (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
      (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
    const [x, y, z] = [cross(1, 2), cross(2, 0), cross(0, 1)];
    const area = Math.hypot(x, y, z);
    if (area === 0) continue;
    const foot = Math.min(positions[a + 1], positions[b + 1], positions[c + 1]);
    const height = Math.max(positions[a + 1], positions[b + 1], positions[c + 1]) - foot;
    const mean = (axis: number): number => (positions[a + axis] + positions[b + axis] + positions[c + axis]) / 3;
    const step = height / 100 / area;
    const sides = [step, -step].map((by) => ({ x: mean(0) + by * x, y: foot + 0.7 * height, z: mean(2) + by * z }));
    walls.push({ area, sides, height });
  }
  return walls;
}

/** Whether floor runs through it, or close under its foot. */
function isWalkedThrough({ sides, height }: Wall, field: NavField): boolean {
  return sides.every((from, index) => {
    const { hit, point } = field.raycast(from, sides[1 - index]);
    return !hit && point.y < from.y && point.y > from.y - height;
  });
}
