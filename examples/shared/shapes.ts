import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { seededRandom } from "./random.js";

export type Triple = readonly [x: number, y: number, z: number];
/** An area of the ground plane. */
export type Rectangle = readonly [west: number, south: number, east: number, north: number];

/** Collects flat-shaded, vertex-coloured shapes into one mesh, which costs one draw call. Colours are "#rrggbb". */
export class Shapes {
  private readonly positions: number[] = [];
  private readonly normals: number[] = [];
  private readonly colors: number[] = [];
  private readonly random = seededRandom(7);

  /** @param variation How much the brightness differs from one shape to the next. */
  constructor(private readonly variation = 0) {}

  /** A convex polygon, seen from the side to which `front` points. */
  patch(corners: readonly Triple[], color: string, front = Vector3.Up()): void {
    const points = corners.map(toVector);
    this.face(points, average(points).subtractInPlace(front), this.vary(color));
  }

  /** A convex solid between two rings with the same number of corners. */
  loft(first: readonly Triple[], second: readonly Triple[], color: string): void {
    const [a, b] = [first.map(toVector), second.map(toVector)];
    const inside = average([...a, ...b]);
    const tint = this.vary(color);
    this.face(a, inside, tint);
    this.face(b, inside, tint);
    for (let i = 0; i < a.length; i++) {
      const next = (i + 1) % a.length;
      this.face([a[i], a[next], b[next], b[i]], inside, tint);
    }
  }

  block(area: Rectangle, bottom: number, top: number, color: string): void {
    this.loft(cornersOf(area, bottom), cornersOf(area, top), color);
  }

  /** A box that stands on `base`. */
  box([x, y, z]: Triple, [width, height, depth]: Triple, color: string): void {
    this.block([x - width / 2, z - depth / 2, x + width / 2, z + depth / 2], y, y + height, color);
  }

  /** A solid of revolution, from the height above `base` and the radius of each ring. */
  lathe(base: Triple, rings: readonly (readonly [number, number])[], sides: number, color: string): void {
    const [x, y, z] = base;
    const outlines = rings.map(([height, radius]) => ring([x, y + height, z], radius, sides).map(toVector));
    const tint = this.vary(color);
    const middle = average(outlines.flat());
    this.face(outlines[0], middle, tint);
    this.face(outlines[outlines.length - 1], middle, tint);
    for (let level = 1; level < outlines.length; level++) {
      const [a, b] = [outlines[level - 1], outlines[level]];
      const inside = average([...a, ...b]);
      for (let i = 0; i < sides; i++) this.face([a[i], a[(i + 1) % sides], b[(i + 1) % sides], b[i]], inside, tint);
    }
  }

  /** A faceted ball that stands on `base`. */
  ball(base: Triple, radius: number, height: number, color: string, sides = 6): void {
    const profile = [
      [0, 0.5],
      [0.3, 1],
      [0.7, 0.92],
      [1, 0.42],
    ];
    const rings = profile.map(([up, out]) => [up * height, out * radius] as const);
    this.lathe(base, rings, sides, color);
  }

  /** A cylinder, or a cone where the radii differ. */
  drum(base: Triple, height: number, lowRadius: number, highRadius: number, color: string, sides = 8): void {
    const bottom = [0, lowRadius] as const;
    this.lathe(base, [bottom, [height, highRadius]], sides, color);
  }

  toMesh(name: string, scene: Scene): Mesh {
    const mesh = new Mesh(name, scene);
    const { positions, normals, colors } = this;
    const indices = Uint32Array.from({ length: positions.length / 3 }, (_, index) => index);
    Object.assign(new VertexData(), { positions, normals, colors, indices }).applyToMesh(mesh);
    return mesh;
  }

  private vary(color: string): Color3 {
    return Color3.FromHexString(color).scale(1 + (this.random() - 0.5) * this.variation);
  }

  /** Fans a polygon into triangles, each wound to face away from `inside`. */
  private face(points: readonly Vector3[], inside: Vector3, color: Color3): void {
    for (let i = 2; i < points.length; i++) {
      const [a, b, c] = [points[0], points[i - 1], points[i]];
      const normal = c.subtract(a).cross(b.subtract(a));
      if (normal.lengthSquared() === 0) continue;
      const outward = normal.dot(a.subtract(inside)) > 0;
      normal.normalize().scaleInPlace(outward ? 1 : -1);
      for (const point of outward ? [a, b, c] : [a, c, b]) {
        this.positions.push(point.x, point.y, point.z);
        this.normals.push(normal.x, normal.y, normal.z);
        this.colors.push(color.r, color.g, color.b, 1);
      }
    }
  }
}

export function cornersOf([west, south, east, north]: Rectangle, y: number): Triple[] {
  return [
    [west, y, south],
    [east, y, south],
    [east, y, north],
    [west, y, north],
  ];
}

export function grow([west, south, east, north]: Rectangle, margin: number): Rectangle {
  return [west - margin, south - margin, east + margin, north + margin];
}

/** Cuts an area into equal cells, as near to the given size as fits. */
export function* cellsOf([west, south, east, north]: Rectangle, size: number): Generator<Rectangle> {
  const columns = Math.max(1, Math.round((east - west) / size));
  const rows = Math.max(1, Math.round((north - south) / size));
  const [width, depth] = [(east - west) / columns, (north - south) / rows];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [x, z] = [west + column * width, south + row * depth];
      yield [x, z, x + width, z + depth];
    }
  }
}

/** A regular polygon with a flat side toward +Z. */
export function ring([x, y, z]: Triple, radius: number, sides: number): Triple[] {
  return Array.from({ length: sides }, (_, i) => {
    const angle = ((i + 0.5) / sides) * 2 * Math.PI;
    return [x + radius * Math.sin(angle), y, z + radius * Math.cos(angle)];
  });
}

function toVector([x, y, z]: Triple): Vector3 {
  return new Vector3(x, y, z);
}

function average(points: readonly Vector3[]): Vector3 {
  return points.reduce((sum, point) => sum.addInPlace(point), Vector3.Zero()).scaleInPlace(1 / points.length);
}
