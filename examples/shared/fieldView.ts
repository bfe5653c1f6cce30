import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { NavGeometry } from "harmonav/core";
import type { Level } from "./level.js";

const NEAR_TO_FAR = ["#fff3b0", "#ffc14d", "#5fd08a", "#1fa8b8", "#3468c8", "#4a3596", "#2b1d55"];
const CONTOURS = 32;
const TEXELS_PER_CONTOUR = 32;
/** The longest edge between samples, and the height above the navmesh, in metres. */
const SPACING = 1.3;
const LIFT = 0.12;
/** A sweep over all samples is spread over frames, and takes this much of each. */
const MILLISECONDS_PER_FRAME = 4;

/** Paints the KL distance to a point on the floor, with contours. Agents cross the contours toward the bright end. */
export class FieldView {
  readonly mesh: Mesh;
  private readonly samples: Vector3[];
  private readonly distances: Float32Array;
  private readonly uvs: Float32Array;
  private readonly target = Vector3.Zero();
  private next = 0;
  /** The distance at the dark end. It never falls, so that the contours hold still. */
  private range = Number.MIN_VALUE;

  constructor(
    scene: Scene,
    private readonly level: Level,
  ) {
    const { vertices, indices } = subdivide(level.field.triangulation(), SPACING * level.scale);
    this.samples = vertices;
    this.distances = new Float32Array(vertices.length);
    this.uvs = new Float32Array(2 * vertices.length);
    const positions = vertices.flatMap((vertex) => vertex.asArray());
    const normals = vertices.flatMap(() => [0, 1, 0]);
    this.mesh = new Mesh("field", scene);
    Object.assign(new VertexData(), { positions, normals, indices, uvs: this.uvs }).applyToMesh(this.mesh, true);
    this.mesh.position.y = LIFT * level.scale;
    this.mesh.material = createMaterial(scene);
    this.mesh.receiveShadows = true;
    this.mesh.isVisible = false;
  }

  update(target: Vector3): void {
    // One target for a whole sweep keeps the picture free of seams.
    if (this.next === 0) this.target.copyFrom(target);
    const deadline = performance.now() + MILLISECONDS_PER_FRAME;
    for (; this.next < this.samples.length; this.next++) {
      if (this.next % 64 === 63 && performance.now() > deadline) return;
      this.distances[this.next] = this.level.field.distance(this.samples[this.next], this.target);
    }
    this.next = 0;
    this.paint();
  }

  dispose(): void {
    this.mesh.dispose(false, true);
  }

  private paint(): void {
    for (const distance of this.distances) if (distance < Infinity) this.range = Math.max(this.range, distance);
    // The last texel is clear, for other islands.
    this.distances.forEach((distance, i) => (this.uvs[2 * i] = Math.min(1, (0.99 * distance) / this.range)));
    this.mesh.updateVerticesData("uv", this.uvs);
    this.mesh.isVisible = true;
  }
}

function createMaterial(scene: Scene): StandardMaterial {
  const width = CONTOURS * TEXELS_PER_CONTOUR;
  const stops = NEAR_TO_FAR.map((color) => Color3.FromHexString(color));
  const texels = new Uint8Array(4 * width);
  for (let texel = 0; texel < width - 1; texel++) {
    const place = (texel / width) * (stops.length - 1);
    const fill = Color3.Lerp(stops[Math.floor(place)], stops[Math.floor(place) + 1], place % 1);
    const isContour = texel % TEXELS_PER_CONTOUR >= TEXELS_PER_CONTOUR - 3;
    const { r, g, b } = isContour ? Color3.Lerp(fill, Color3.White(), 0.7) : fill;
    texels.set([255 * r, 255 * g, 255 * b, 235], 4 * texel);
  }
  const ramp = RawTexture.CreateRGBATexture(texels, width, 1, scene, false, false, RawTexture.BILINEAR_SAMPLINGMODE);
  ramp.hasAlpha = true;
  const material = new StandardMaterial("field", scene);
  material.diffuseTexture = ramp;
  material.useAlphaFromDiffuseTexture = true;
  material.emissiveColor = new Color3(0.25, 0.25, 0.2);
  material.specularColor = Color3.Black();
  material.backFaceCulling = false;
  return material;
}

/** Halves each triangle's longest edge until none is over `spacing`. Neighbours share the new vertices. */
function subdivide(floor: NavGeometry, spacing: number): { vertices: Vector3[]; indices: number[] } {
  const count = floor.positions.length / 3;
  const vertices = Array.from({ length: count }, (_, vertex) => Vector3.FromArray(floor.positions, 3 * vertex));
  const indices: number[] = [];
  const midpoints = new Map<string, number>();
  const length = (a: number, b: number) => Vector3.Distance(vertices[a], vertices[b]);

  function midpoint(a: number, b: number): number {
    const key = a < b ? `${a} ${b}` : `${b} ${a}`;
    if (!midpoints.has(key)) midpoints.set(key, vertices.push(Vector3.Center(vertices[a], vertices[b])) - 1);
    return midpoints.get(key)!;
  }

  function split(a: number, b: number, c: number): void {
    if (length(a, b) < Math.max(length(b, c), length(c, a))) return split(b, c, a);
    if (length(a, b) <= spacing) return void indices.push(a, b, c);
    const middle = midpoint(a, b);
    split(a, middle, c);
    split(middle, b, c);
  }

  for (let i = 0; i < floor.indices.length; i += 3) split(floor.indices[i], floor.indices[i + 1], floor.indices[i + 2]);
  return { vertices, indices };
}
