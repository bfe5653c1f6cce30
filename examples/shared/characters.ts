import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ring, Shapes, type Triple } from "./shapes.js";
import type { Stage } from "./stage.js";

// Each character stands on its origin and faces +Z. `scale` is the size of a metre in the level's units.

const SIDES = [-1, 1];
const DARK = "#231a2e";
const GOLD = "#ffc93c";
const STEEL = "#cdd6e4";

/** A horned imp, 0.3 m in radius. Thousands are drawn, so it has under 100 triangles. */
export function createImp(stage: Stage, color: string, scale = 1): Mesh {
  const shapes = new Shapes();
  shapes.ball([0, 0.08, 0], 0.25, 0.52, color);
  for (const side of SIDES) {
    spike(shapes, [side * 0.13, 0.52, 0], 0.07, [side * 0.23, 0.8, 0.04], DARK);
    spike(shapes, [side * 0.12, 0, 0.05], 0.11, [side * 0.1, 0.2, 0], DARK);
    shapes.box([side * 0.085, 0.33, 0.2], [0.11, 0.13, 0.06], "#ffffff");
    spike(shapes, [side * 0.075, 0.34, 0.235], 0.04, [side * 0.075, 0.44, 0.235], DARK);
  }
  return finish(shapes, "imp", stage, scale * 1.2);
}

/** An imp of under 30 triangles, 0.25 m in radius, for drawing by the hundred thousand. */
export function createGremlin(stage: Stage, color: string): Mesh {
  const shapes = new Shapes();
  shapes.drum([0, 0, 0], 0.6, 0.2, 0.3, color, 4);
  for (const side of SIDES) {
    spike(shapes, [side * 0.14, 0.6, 0], 0.08, [side * 0.24, 0.9, 0.04], DARK);
    const eye = (out: number, y: number): Triple => [side * out, y, 0.22];
    shapes.patch([eye(0.03, 0.36), eye(0.17, 0.36), eye(0.17, 0.52)], "#ffffff", Vector3.Forward());
  }
  return finish(shapes, "gremlin", stage, 1);
}

/** A knight with a shield and a pennant. */
export function createGuard(stage: Stage, scale = 1): Mesh {
  const shapes = new Shapes();
  const blue = "#2f62d9";
  for (const side of SIDES) {
    shapes.box([side * 0.18, 0, 0.04], [0.24, 0.5, 0.34], DARK);
    shapes.ball([side * 0.44, 1.02, 0], 0.22, 0.32, STEEL);
  }
  shapes.drum([0, 0.4, 0], 0.9, 0.46, 0.36, blue);
  shapes.ball([0, 1.28, 0], 0.37, 0.66, STEEL, 8);
  shapes.box([0, 1.55, 0.3], [0.42, 0.1, 0.1], DARK);
  shapes.box([0, 1.88, -0.08], [0.12, 0.3, 0.56], blue);
  shapes.box([-0.42, 0.45, 0.4], [0.56, 0.72, 0.08], STEEL);
  shapes.box([-0.42, 0.55, 0.44], [0.18, 0.52, 0.04], blue);
  shapes.drum([0.56, 0.1, 0.2], 2.5, 0.04, 0.04, "#6b4226", 4);
  shapes.drum([0.56, 2.6, 0.2], 0.4, 0.1, 0, STEEL, 4);
  shapes.box([0.56, 2.15, -0.15], [0.04, 0.4, 0.7], blue);
  return finish(shapes, "guard", stage, scale);
}

/** The thief whom everyone chases, in the stolen crown, under a marker that shows over the crowd. */
export function createThief(stage: Stage, scale = 1): Mesh {
  const shapes = new Shapes();
  for (const side of SIDES) {
    shapes.box([side * 0.16, 0, 0.05], [0.2, 0.4, 0.34], DARK);
    shapes.box([side * 0.13, 1.44, 0.32], [0.08, 0.12, 0.06], DARK);
    shapes.ball([side * 0.46, 0.75, 0.12], 0.13, 0.24, "#ffd2a6");
  }
  shapes.drum([0, 0.32, 0], 0.9, 0.48, 0.26, "#ffffff");
  shapes.loft(ring([0, 0.3, -0.5], 0.48, 4), ring([0, 1.22, -0.14], 0.28, 4), "#12c2a0");
  shapes.ball([0, 1.16, 0], 0.37, 0.64, "#ffd2a6", 8);
  shapes.drum([0, 1.7, 0], 0.2, 0.33, 0.39, GOLD);
  for (const [x, y, z] of ring([0, 1.9, 0], 0.3, 5)) spike(shapes, [x, y, z], 0.12, [x * 1.3, 2.2, z * 1.3], GOLD);
  shapes.drum([0, 2.7, 0], 0.6, 0, 0.36, GOLD, 4);
  shapes.drum([0, 3.3, 0], 0.3, 0.36, 0, GOLD, 4);
  return finish(shapes, "thief", stage, scale * 1.3);
}

function spike(shapes: Shapes, base: Triple, radius: number, tip: Triple, color: string): void {
  shapes.loft(ring(base, radius, 3), [tip, tip, tip], color);
}

/** The scale goes into the vertices, because a swarm writes the whole matrix of each instance. */
function finish(shapes: Shapes, name: string, stage: Stage, scale: number): Mesh {
  const mesh = shapes.toMesh(name, stage.scene);
  mesh.bakeTransformIntoVertices(Matrix.Scaling(scale, scale, scale));
  return stage.add(mesh);
}
