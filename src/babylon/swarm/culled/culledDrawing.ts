import { BoundingBox } from "@babylonjs/core/Culling/boundingBox.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { GpuBackend } from "../../../gpu/gpuBackend.js";
import { type Pace, Sight, SIGHT_WORDS } from "../../../gpu/sightLayout.js";
import { Words } from "../../../mesh/words.js";
import type { BakedCharacter } from "../character/character.js";
import { CpuInstances } from "../cpuInstances.js";
import { Style, STYLE_WORDS } from "../swarmMembers.js";
import type { Instances } from "../swarmPose.js";
import { anchorMesh } from "./anchor.js";
import { CpuCuller } from "./cpuCuller.js";
import type { Culler } from "./culler.js";
import type { CullerFactory } from "./gpuCuller.js";
import { hasForeignBuffer, isBound, isForeign, Layout, PICKER_KIND } from "./layout.js";
import { Levels } from "./levels.js";
import { Plays, ROWS_A_SECOND } from "./plays.js";
import { ViewPlanes } from "./viewPlanes.js";

type SwarmMesh = import("../swarmMesh.js").SwarmMesh;

const ONE_LEVEL = [Infinity];
const POLL_MILLISECONDS = 10;

/** Loads what a swarm needs, and draws it from then on. Null if it has been disposed of meanwhile. */
export async function takeOverAsync(drawing: SwarmMesh): Promise<CulledDrawing | null> {
  const [createGpuCuller, baker] = await Promise.all([
    prepareGpuAsync(drawing),
    drawing.character && import("../character/character.js"),
  ]);
  if (drawing.character?.roots[0].isDisposed() && !drawing.isDisposed) drawing.mesh.dispose();
  if (drawing.isDisposed) return null;
  const baked = baker?.bakeCharacter(drawing.character!, drawing.mesh) ?? null;
  drawing.culled = new CulledDrawing(drawing, baked, createGpuCuller);
  drawing.update(0);
  return drawing.culled;
}

async function prepareGpuAsync(drawing: SwarmMesh): Promise<CullerFactory | null> {
  const { core } = drawing.stage;
  const { backend } = core;
  if (drawing.isDisposed || backend.syncAsync === undefined) return null;
  const { prepareCullerAsync } = await (await import("../../gpuSupport.js")).importCuller();
  const isWanted = (): boolean => !drawing.isDisposed && core.backend === backend;
  try {
    return isWanted() ? await prepareCullerAsync(backend as GpuBackend) : null;
  } catch (error) {
    if (isWanted()) throw error;
    return null;
  }
}

/**
 * Writes a swarm's instances anew for each picture, just before Babylon draws them into it. So every camera, mirror
 * and shadow map gets the members that it shows, each at its own level of detail, from one set of buffers.
 */
export class CulledDrawing {
  readonly plays: Plays;
  /** How far from its feet any member reaches. */
  reach = 0;
  private readonly mesh: Mesh;
  private readonly levels: Levels;
  private readonly view: ViewPlanes;
  private readonly undo: (() => void)[];
  private instances: Instances | null = null;
  private culler: Culler | null = null;
  private layout = new Layout(false, false, false);
  private hasColors = false;
  private mostScale = 1;
  /** Whether every picture draws by index. */
  private isByIndex = false;
  /** What all pictures share; the present picture; and the one whose instances are in the buffers. */
  private readonly common = new Words(SIGHT_WORDS);
  private readonly sight = new Words(SIGHT_WORDS);
  private readonly shown = new Words(SIGHT_WORDS);
  private shownLimits: readonly number[] = [];
  private readonly shownIn = { renderId: -1, passId: -1, matrixFlag: -1 };
  private readonly pace: Pace = { elapsed: 0, idleSeconds: 1, walkSeconds: 1, stride: 1 };
  private readonly box: BoundingBox;

  constructor(
    private readonly drawing: SwarmMesh,
    private readonly baked: BakedCharacter | null,
    private readonly createGpuCuller: CullerFactory | null,
  ) {
    const { mesh, stage } = drawing;
    const { scene } = stage;
    const { origin } = stage.core.roster.layers[0];
    this.mesh = mesh;
    this.box = new BoundingBox(drawing.box.minimum, drawing.box.maximum);
    this.plays = new Plays(drawing, baked?.clips ?? new Map());
    this.levels = new Levels(mesh, (level, draw) => this.draw(level, draw));
    this.view = new ViewPlanes(scene, origin);
    if (baked) this.takeCharacter(baked);
    const observers = [
      scene.onBeforeRenderObservable.add(() => this.refresh()),
      // Culling on the GPU ends the render pass, which is cheapest before anything has been drawn in it.
      scene.onBeforeDrawPhaseObservable.add(() => mesh.isEnabled() && mesh.isVisible && this.showPicture()),
      scene.onAfterRenderObservable.add(() => (this.common.floats[Sight.sinceFrame] = 0)),
    ];
    this.undo = [anchorMesh(mesh, origin), ...observers.map((observer) => () => observer.remove())];
  }

  async whenReadyAsync(): Promise<void> {
    const { drawing } = this;
    while (!drawing.isDisposed) {
      drawing.showChanges();
      this.refresh();
      // Each is asked, so that their shaders compile side by side.
      if (!this.levels.meshes.map((mesh) => mesh?.isReady(true, true)).includes(false)) return;
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
  }

  /** Call after the members have been turned. */
  update(elapsed: number): void {
    const { drawing, baked, pace } = this;
    if (drawing.instances !== this.instances) this.replaceCuller(drawing.instances!);
    if (this.culler === null) return;
    if (drawing.members.restyled.size > 0) this.takeStyles();
    if (baked) {
      const { m } = drawing.pose.shape;
      pace.elapsed = elapsed;
      pace.stride = baked.stride * Math.hypot(m[8], m[9], m[10]);
      this.culler.walk(pace);
    }
    this.common.ints[Sight.tick] = this.plays.tick;
    if (this.layout.previous) this.common.floats[Sight.sinceFrame] += elapsed;
    this.shownLimits = [];
    this.refresh();
  }

  dispose(): void {
    for (const undo of this.undo) undo();
    this.plays.dispose();
    this.view.dispose();
    this.levels.dispose();
    this.culler?.dispose();
    this.baked?.dispose();
  }

  private takeCharacter({ body, idle, walk }: BakedCharacter): void {
    this.drawing.box.reConstruct(body.minimum, body.maximum);
    this.common.floats.set([idle.firstRow, idle.ticks || 1, walk.firstRow, walk.ticks || 1], Sight.idleRow);
    this.pace.idleSeconds = (idle.ticks || 1) / ROWS_A_SECOND;
    this.pace.walkSeconds = (walk.ticks || 1) / ROWS_A_SECOND;
    // Nearly every character gets colours, and adding them later would compile each of its shaders again.
    this.hasColors = true;
  }

  private replaceCuller(instances: Instances): void {
    const { members, stage } = this.drawing;
    this.culler?.dispose();
    this.instances = instances;
    this.culler =
      instances instanceof CpuInstances
        ? new CpuCuller(this.mesh.getEngine(), instances, members, stage.core.roster)
        : this.createGpuCuller!(instances, members);
  }

  private takeStyles(): void {
    const { restyled, styles } = this.drawing.members;
    for (const index of restyled) {
      this.hasColors ||= styles.ints[STYLE_WORDS * index + Style.color] !== 0;
      this.mostScale = Math.max(this.mostScale, styles.floats[STYLE_WORDS * index + Style.scale]);
    }
    this.culler!.takeStyles();
    restyled.clear();
  }

  /** Follows what the game does to the mesh and the scene. Buffers cannot be bound in the middle of a draw. */
  private refresh(): void {
    const { mesh, levels, culler, baked } = this;
    if (culler === null) return;
    const scene = mesh.getScene();
    levels.refresh();
    baked?.refresh();
    const hasPrevious = scene.needsPreviousWorldMatrices;
    const hasColors = this.hasColors && !isForeign(mesh, "instanceColor");
    const { previous, color, row } = this.layout;
    const isNew = hasPrevious !== previous > 0 || hasColors !== color > 0 || (baked !== null) !== row > 0;
    if (isNew) this.layout = new Layout(hasPrevious, hasColors, baked !== null);
    for (let level = 0; level < levels.drawnCount; level++) {
      const buffer = culler.bufferOf(level, this.layout.words);
      const levelMesh = levels.meshes[level];
      if (levelMesh === null || levelMesh.isDisposed() || (!isNew && isBound(levelMesh, buffer))) continue;
      this.layout.bind(levelMesh, buffer);
      this.shownLimits = [];
    }
    this.describeMembers();
    // A snapshot replays its draws, with no call in which to cull.
    this.isByIndex = !this.drawing.look.culling || hasForeignBuffer(mesh) || scene.getEngine().snapshotRendering;
    this.shownIn.renderId = -1;
    if (this.isByIndex) this.show(true);
  }

  private describeMembers(): void {
    const { drawing, layout, box } = this;
    const { floats } = this.common;
    const { heightOffset } = drawing.look;
    const shape = drawing.pose.shape.m;
    const toMesh = drawing.pose.toMesh.m;
    for (let word = 0; word < 12; word++) {
      const [row, column] = [word & ~3, word & 3];
      floats[Sight.cosine + word] = shape[row] * toMesh[column] + shape[row + 2] * toMesh[8 + column];
      floats[Sight.sine + word] = shape[row + 2] * toMesh[column] - shape[row] * toMesh[8 + column];
      floats[Sight.upright + word] = shape[row + 1] * toMesh[4 + column];
    }
    drawing.pose.toMesh.copyToArray(floats, Sight.toMesh);

    const { minimum, maximum } = this.baked?.sweep ?? drawing.box;
    box.reConstruct(minimum, maximum, drawing.pose.shape);
    const { centerWorld: centre, extendSizeWorld: half } = box;
    const radius = Math.hypot(Math.abs(centre.x) + half.x, half.y, Math.abs(centre.z) + half.z);
    floats[Sight.radius] = radius;
    floats[Sight.centre] = centre.y + heightOffset;
    floats[Sight.heightOffset] = heightOffset;
    floats[Sight.isByCoverage] = Number(this.mesh.useLODScreenCoverage);
    floats[Sight.words] = layout.words;
    floats[Sight.previous] = layout.previous;
    floats[Sight.color] = layout.color;
    floats[Sight.row] = layout.row;
    this.reach = this.mostScale * (radius + Math.abs(centre.y + heightOffset)) + Math.abs(heightOffset);
  }

  private draw(level: number, draw: (count: number) => void): void {
    this.showPicture();
    if (level >= this.shownLimits.length) return;
    if (!this.isPicking()) return this.culler!.draw(level, draw);
    // The picker has numbers only for the members that there were when it was given the mesh.
    const numbers = this.mesh.getVertexBuffer(PICKER_KIND)!;
    const known = (numbers.getData() as Float32Array).byteLength / numbers.byteStride;
    this.culler!.draw(level, (count) => draw(Math.min(count, known)));
  }

  private isPicking(): boolean {
    const { mesh } = this;
    const material = mesh.getMaterialForRenderPass(mesh.getEngine().currentRenderPassId);
    return material !== undefined && isForeign(mesh, PICKER_KIND);
  }

  /** Writes the instances for the picture that is being drawn, unless they are there. */
  private showPicture(): void {
    if (this.culler === null) return;
    const { mesh, shownIn } = this;
    const scene = mesh.getScene();
    const renderId = scene.getRenderId();
    const passId = scene.getEngine().currentRenderPassId;
    const matrixFlag = scene.getTransformMatrix().updateFlag;
    if (renderId === shownIn.renderId && passId === shownIn.passId && matrixFlag === shownIn.matrixFlag) return;
    Object.assign(shownIn, { renderId, passId, matrixFlag });
    this.show(this.isByIndex || this.isPicking());
  }

  private show(isByIndex: boolean): void {
    const { sight, shown, shownLimits } = this;
    sight.ints.set(this.common.ints);
    sight.floats[Sight.isByIndex] = Number(isByIndex);
    if (!isByIndex) this.view.write(sight.floats);
    const camera = this.mesh.getScene().activeCamera;
    const limits = isByIndex ? ONE_LEVEL : this.levels.limitsFor(camera, sight.floats[Sight.radius]);
    if (isSame(limits, shownLimits) && isSame(sight.ints, shown.ints)) return;
    shown.ints.set(sight.ints);
    this.shownLimits = [...limits];
    this.culler!.cull(sight, limits);
  }
}

function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}
