import { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene } from "@babylonjs/core/scene.js";

const HAZE = "#1f6f8b";
/** Camera distances, in level radii. */
const NEAREST = 0.25;
const FARTHEST = 2.8;

/** A scene with an orbiting camera, a low sun and its shadows, which fit themselves to a level of any size. */
export class Stage {
  readonly scene: Scene;
  readonly camera: ArcRotateCamera;
  private readonly sun: DirectionalLight;
  private readonly shadows: ShadowGenerator;
  private readonly centre = Vector3.Zero();
  private readonly focus = Vector3.Zero();
  private radius = 1;

  constructor(engine: AbstractEngine) {
    this.scene = new Scene(engine);
    this.scene.clearColor = Color4.FromHexString(HAZE);
    this.scene.fogMode = Scene.FOGMODE_LINEAR;
    this.scene.fogColor = Color3.FromHexString(HAZE);
    this.scene.skipPointerMovePicking = true;
    this.camera = createCamera(this.scene);

    const sky = new HemisphericLight("sky", Vector3.Up(), this.scene);
    sky.diffuse = new Color3(0.52, 0.57, 0.74);
    sky.groundColor = new Color3(0.36, 0.28, 0.34);
    this.sun = new DirectionalLight("sun", new Vector3(0.72, -0.6, 0.3).normalize(), this.scene);
    this.sun.diffuse = new Color3(0.9, 0.74, 0.46);
    this.sun.autoUpdateExtends = false;
    this.shadows = new ShadowGenerator(2048, this.sun);
    this.shadows.usePercentageCloserFiltering = true;
    this.shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
    this.shadows.bias = 0.0012;
  }

  /** Gives a vertex-coloured mesh a matte material, and shadows. */
  add(mesh: Mesh, { castsShadow = true } = {}): Mesh {
    const material = new StandardMaterial(mesh.name, this.scene);
    material.specularColor = Color3.Black();
    mesh.material = material;
    mesh.receiveShadows = true;
    mesh.onDisposeObservable.addOnce(() => material.dispose());
    if (castsShadow) this.shadows.addShadowCaster(mesh);
    return mesh;
  }

  /** One more of a mesh that has been added, with a shadow of its own, in the same draw call. */
  instance(mesh: Mesh): InstancedMesh {
    const instance = new InstancedMesh(mesh.name, mesh);
    this.shadows.addShadowCaster(instance);
    return instance;
  }

  /** Fits the camera, the haze and the shadow map round a mesh, seen from `distance` times its radius. */
  frame(mesh: Mesh, distance: number): void {
    const { centerWorld, radiusWorld: radius } = mesh.getBoundingInfo().boundingSphere;
    const { camera, scene, sun } = this;
    // Perspective makes the near half of a level larger, so the camera looks below its centre.
    this.centre.copyFrom(centerWorld).addInPlaceFromFloats(0, -0.14 * radius, 0);
    this.radius = radius;

    camera.target.copyFrom(this.centre);
    Object.assign(camera, {
      alpha: -1.85,
      beta: 0.86,
      radius: distance * radius,
      minZ: radius / 20,
      maxZ: radius * 12,
    });
    Object.assign(camera, { lowerRadiusLimit: NEAREST * radius, upperRadiusLimit: FARTHEST * radius });
    Object.assign(scene, { fogStart: 2.2 * radius, fogEnd: 6 * radius });

    const reach = 1.1 * radius;
    sun.position = centerWorld.subtract(sun.direction.scale(2 * radius));
    Object.assign(sun, { orthoLeft: -reach, orthoRight: reach, orthoBottom: -reach, orthoTop: reach });
    Object.assign(sun, { shadowMinZ: 0.5 * radius, shadowMaxZ: 3.5 * radius });
    sun.forceProjectionMatrixCompute();
    this.shadows.normalBias = radius / 900;
  }

  /** Looks at the whole level from afar, and more at `point` the nearer the camera comes. */
  follow(point: Vector3, dt: number): void {
    const nearness = Math.min(1, Math.max(0, 1.5 - this.camera.radius / this.radius));
    Vector3.LerpToRef(this.centre, point, nearness, this.focus);
    Vector3.LerpToRef(this.camera.target, this.focus, 1 - Math.exp(-3 * dt), this.camera.target);
  }
}

function createCamera(scene: Scene): ArcRotateCamera {
  const camera = new ArcRotateCamera("camera", 0, 1, 1, Vector3.Zero(), scene);
  camera.fov = 0.7;
  camera.upperBetaLimit = 1.35;
  camera.wheelDeltaPercentage = 0.01;
  camera.attachControl(false);
  // The left button and the arrow keys belong to the player.
  camera.inputs.removeByType("ArcRotateCameraKeyboardMoveInput");
  camera.movement.input.inputMap = [
    { source: "pointer", button: 2, interaction: "rotate" },
    { source: "wheel", interaction: "zoom" },
  ];
  return camera;
}
