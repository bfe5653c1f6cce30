import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { IShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Sight } from "../../../gpu/sightLayout.js";
import type { Point } from "../../../mesh/geometry.js";

const DIRECTIONAL_LIGHT = 1;
const SIDES = 4;
const ALL_PLANES = 6;

/** Describes the picture that a scene is drawing now, be it a camera's, a mirror's or a shadow map. */
export class ViewPlanes {
  /** The camera that was last begun, with its matrix and frame. A render target changes the camera's own. */
  private camera: Camera | null = null;
  private readonly cameraMatrix = new Matrix();
  private cameraFrame = -1;
  private readonly observer: Observer<Camera>;

  constructor(
    private readonly scene: Scene,
    private readonly origin: Point,
  ) {
    this.observer = scene.onBeforeCameraRenderObservable.add((camera) => {
      this.camera = camera;
      this.cameraMatrix.copyFrom(scene.getTransformMatrix());
      this.cameraFrame = scene.getFrameId();
    });
  }

  /** Fills in the eye, the light and the planes of a `Sight`, in which they are all 0. */
  write(sight: Float32Array): void {
    const { scene } = this;
    const camera = scene.activeCamera;
    if (camera) this.writePoint(sight, Sight.eye, camera.globalPosition);
    const shadow = this.findShadowMap((map) => map.renderPassIds.includes(scene.getEngine().currentRenderPassId));
    // With multiview one pass draws for both eyes, and the scene's matrix is only the left one's.
    if (!shadow && camera?.rigCameras.length) return;
    // A shadow map may clamp the depth of casters that lie before its near plane.
    const count = (sight[Sight.planeCount] = shadow ? SIDES : ALL_PLANES);
    this.writePlanes(sight, 0, count, scene.getTransformMatrix());
    if (shadow?.map.refreshRate !== 1 || !this.hasOneViewer()) return;

    this.writeLight(sight, shadow.light);
    this.writePlanes(sight, count, ALL_PLANES, this.cameraMatrix);
    sight[Sight.shadowPlaneCount] = ALL_PLANES;
    // The camera's frustum goes on below the ground, where no shadow is seen.
    const lowest = this.lowestReceiver();
    if (lowest === Infinity) return;
    const at = Sight.planes + 4 * (count + sight[Sight.shadowPlaneCount]++);
    sight[at + 1] = 1;
    sight[at + 3] = this.origin.y - lowest;
  }

  dispose(): void {
    this.observer.remove();
  }

  private findShadowMap(
    test: (map: RenderTargetTexture) => boolean,
  ): { light: IShadowLight; map: RenderTargetTexture } | null {
    for (const light of this.scene.lights) {
      for (const generator of light.getShadowGenerators()?.values() ?? []) {
        const map = generator.getShadowMap();
        if (map && test(map)) return { light: light as IShadowLight, map };
      }
    }
    return null;
  }

  /** A shadow map serves every camera, mirror and probe of a frame. */
  private hasOneViewer(): boolean {
    const { scene, camera } = this;
    if (this.cameraFrame !== scene.getFrameId() || (scene.activeCameras?.length ?? 0) > 1) return false;
    if (camera!.isRigCamera || camera!.rigCameras.length > 0) return false;
    return !(scene.textures as RenderTargetTexture[]).some(
      (target) =>
        target.isRenderTarget &&
        (target.renderList?.length ||
          target.isCube ||
          "mirrorPlane" in target ||
          (target.activeCamera ?? camera) !== camera) &&
        !this.findShadowMap((map) => map === target),
    );
  }

  private lowestReceiver(): number {
    let lowest = Infinity;
    for (const mesh of this.scene.meshes) {
      if (mesh.receiveShadows) lowest = Math.min(lowest, mesh.getBoundingInfo().boundingBox.minimumWorld.y);
    }
    return lowest;
  }

  private writeLight(sight: Float32Array, light: IShadowLight): void {
    const hasParent = light.computeTransformedInformation();
    if (light.getTypeID() === DIRECTIONAL_LIGHT) {
      (hasParent ? light.transformedDirection : light.direction).negate().toArray(sight, Sight.light);
    } else {
      this.writePoint(sight, Sight.light, hasParent ? light.transformedPosition : light.position);
      sight[Sight.light + 3] = 1;
    }
  }

  private writePoint(sight: Float32Array, at: number, { x, y, z }: Point): void {
    sight[at] = x - this.origin.x;
    sight[at + 1] = y - this.origin.y;
    sight[at + 2] = z - this.origin.z;
  }

  /** Left, right, bottom, top, near and far: clip space's w, plus or minus its x, y or z. */
  private writePlanes(sight: Float32Array, first: number, count: number, { m }: Matrix): void {
    const { origin } = this;
    for (let plane = 0; plane < count; plane++) {
      const axis = plane >> 1;
      const sign = plane & 1 ? -1 : 1;
      const x = m[3] + sign * m[axis];
      const y = m[7] + sign * m[4 + axis];
      const z = m[11] + sign * m[8 + axis];
      const length = Math.hypot(x, y, z);
      // A far plane at infinity has no direction.
      if (length === 0) continue;
      const at = Sight.planes + 4 * (first + plane);
      sight[at] = x / length;
      sight[at + 1] = y / length;
      sight[at + 2] = z / length;
      sight[at + 3] = (m[15] + sign * m[12 + axis] + x * origin.x + y * origin.y + z * origin.z) / length;
    }
  }
}
