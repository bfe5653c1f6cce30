// A game that uses Babylon's pure imports may not have registered these.
import "@babylonjs/core/Buffers/buffer.align.js";
import "@babylonjs/core/Engines/Extensions/engine.alpha.js";
import "@babylonjs/core/Engines/Extensions/engine.dynamicBuffer.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.alpha.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { Vector4 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SHADERS } from "./shaders.js";
import { type Attribute, ATTRIBUTE_NAMES, ATTRIBUTES, Sketch } from "./sketch.js";

/** The views, in the order in which they are drawn. */
export const VIEWS = ["field", "floor", "areas", "obstacles", "links", "paths", "warnings"] as const;
export type ViewName = (typeof VIEWS)[number];

/** The share of their distance by which views are moved towards the eye. The field lies under the others. */
const PULL = 0.006;
const FIELD_PULL = 0.004;

/** The mesh and material that show one view's sketch. */
export class Overlay {
  readonly sketch = new Sketch();
  readonly mesh: Mesh;
  private readonly material: ShaderMaterial;
  private readonly lens = new Vector4();
  private capacity = 0;

  constructor(
    private readonly scene: Scene,
    private readonly view: ViewName,
  ) {
    const name = `harmonav-debug-${view}`;
    this.material = createMaterial(scene, name, view === "field");
    const mesh = (this.mesh = new Mesh(name, scene));
    mesh.material = this.material;
    mesh.isPickable = mesh.isVisible = false;
    mesh.isUnIndexed = mesh.alwaysSelectAsActiveMesh = mesh.doNotSerialize = true;
    mesh.alphaIndex = VIEWS.indexOf(view);
  }

  /** Shows what the sketch holds now. Name the attributes if only some have changed. */
  upload(names: readonly Attribute[] = ATTRIBUTE_NAMES): void {
    const { mesh } = this;
    const { arrays, anchor, capacity, count } = this.sketch;
    if (capacity === this.capacity) for (const name of names) mesh.updateVerticesData(name, arrays[name], true);
    else for (const name of ATTRIBUTE_NAMES) mesh.setVerticesData(name, arrays[name], true, ATTRIBUTES[name]);
    this.capacity = capacity;
    mesh.position.set(anchor.x, anchor.y, anchor.z);
    mesh.computeWorldMatrix(true);
    mesh.isVisible = count > 0;
  }

  /** Call it before each camera draws. */
  face({ viewport }: Camera, onTop: boolean): void {
    const { scene, material, view } = this;
    const engine = scene.getEngine();
    const pixel = 2 / engine.getHardwareScalingLevel();
    this.lens.set(
      pixel / (engine.getRenderWidth(true) * viewport.width),
      pixel / (engine.getRenderHeight(true) * viewport.height),
      view === "field" ? FIELD_PULL : PULL,
      scene.useRightHandedSystem ? 1 : -1,
    );
    material.setVector4("lens", this.lens);
    // The place of a warning is often inside or under something.
    const showsThrough = onTop || view === "warnings";
    material.depthFunction = showsThrough ? Constants.ALWAYS : 0;
    // The field is nearly opaque, so its upper storeys must hide the lower.
    material.forceDepthWrite = view === "field" && !showsThrough;
  }

  dispose(): void {
    if (!this.mesh.isDisposed()) this.mesh.dispose();
    this.material.dispose();
  }
}

/** Not a standard material: lines keep their width in pixels, and no light, fog or glow changes the colours. */
function createMaterial(scene: Scene, name: string, isField: boolean): ShaderMaterial {
  const { isWebGPU } = scene.getEngine();
  const { vertex, plain, field } = isWebGPU ? SHADERS.wgsl : SHADERS.glsl;
  const material = new ShaderMaterial(
    name,
    scene,
    { vertexSource: vertex, fragmentSource: isField ? field : plain },
    {
      attributes: [...ATTRIBUTE_NAMES],
      uniforms: ["worldView", "projection", "lens"],
      needAlphaBlending: true,
      shaderLanguage: isWebGPU ? ShaderLanguage.WGSL : ShaderLanguage.GLSL,
    },
  );
  material.backFaceCulling = material.fogEnabled = false;
  material.doNotSerialize = true;
  return material;
}
