import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { obstacleFor } from "../../bake/plan/profileView.js";
import { unlessRemoved } from "../../crowd/world/profile.js";
import type { NavField } from "../../field/navField.js";
import { describe } from "../../mesh/checks.js";
import type { NavObstacle } from "../../mesh/features/shapes.js";
import { NavError } from "../../mesh/navError.js";
import type { NavAgentBehavior } from "../behavior/navAgentBehavior.js";
import { NavCrowd } from "../navCrowd.js";
import { drawAreas, drawFloor } from "./drawFloor.js";
import { drawLinks } from "./drawLinks.js";
import { drawObstacles } from "./drawObstacles.js";
import { FieldPainter } from "./fieldPainter.js";
import { changeSettings, type DebugSettings, DEFAULT_SETTINGS, type NavDebugOptions } from "./options.js";
import { Overlay, type ViewName, VIEWS } from "./overlay.js";
import { Palette } from "./palette.js";
import { PathPainter } from "./pathPainter.js";
import { placeOf } from "./places.js";
import type { Sketch } from "./sketch.js";

interface Shown {
  readonly overlay: Overlay;
  /** What it was last drawn from. */
  inputs?: readonly unknown[];
  fieldPainter?: FieldPainter;
}

/** Draws what a crowd knows into its scene, and keeps the picture up to date before each render. */
export class NavDebugView {
  private readonly crowd: NavCrowd;
  private settings: DebugSettings;
  private readonly shown = new Map<ViewName, Shown>();
  private readonly pathPainter = new PathPainter();
  private readonly observers: { remove(defer: boolean): void }[];

  constructor(crowd: NavCrowd, options: NavDebugOptions = {}) {
    if (!(crowd instanceof NavCrowd)) {
      throw new NavError(`A debug view needs the result of await NavCrowd.CreateAsync, but it got ${describe(crowd)}.`);
    }
    crowd.core.checkAlive();
    this.crowd = crowd;
    this.settings = changeSettings(crowd, DEFAULT_SETTINGS, options);
    const { scene } = crowd;
    this.observers = [
      scene.onBeforeRenderObservable.add(() => this.update()),
      scene.onBeforeCameraRenderObservable.add((camera) => this.face(camera)),
      scene.onDisposeObservable.add(() => this.dispose()),
    ];
  }

  /** The options in force, frozen. */
  get options(): Readonly<Required<NavDebugOptions>> {
    return this.settings;
  }

  /** Changes the options that are given, from the next render on. */
  set(options: NavDebugOptions): void {
    if (this.observers.length === 0) throw new NavError("This debug view has been disposed of. Make a new one.");
    this.settings = changeSettings(this.crowd, this.settings, options);
  }

  /** Releases every mesh, material and observer. Disposing of the crowd or the scene does this. */
  dispose(): void {
    for (const view of VIEWS) this.hide(view);
    // Removed later, because taking an observer out of a list that is being notified skips the next one.
    for (const observer of this.observers.splice(0)) observer.remove(true);
  }

  private get field(): NavField {
    return (unlessRemoved(this.settings.profile) ?? this.crowd).field;
  }

  private update(): void {
    if (isDisposed(this.crowd)) return this.dispose();
    if (!this.settings.enabled) return VIEWS.forEach((view) => this.hide(view));
    const { field } = this;
    const { core } = this.crowd;
    const { profile, floor, areas, links, obstacles, warnings } = this.settings;
    const hasField = this.showField();
    this.show("floor", floor && [field.tables, hasField], (sketch) => drawFloor(sketch, field.tables, !hasField));
    this.show("areas", areas && [field.tables], (sketch) => drawAreas(sketch, field.tables));
    this.show("links", links && [field], (sketch) => drawLinks(sketch, field));
    const shapes = core.world.parts.obstacles.parts;
    this.show("obstacles", obstacles && [field, shapes, profile], (sketch) =>
      drawObstacles(sketch, this.asProfileHas(shapes), this.asProfileHas(core.field.obstacles)),
    );
    const marked = warnings === true ? field.warnings : warnings || [];
    this.show("warnings", marked.length > 0 && marked, (sketch) => {
      for (const { places } of marked) for (const place of places) sketch.diamond(place, 12, Palette.warning);
    });
    this.showPaths();
  }

  /** What the chosen kind ignores is open to it. */
  private asProfileHas(obstacles: readonly NavObstacle[]): readonly NavObstacle[] {
    const profile = unlessRemoved(this.settings.profile);
    if (profile === null) return obstacles;
    return obstacles.map((obstacle) => obstacleFor(profile.part, obstacle, this.crowd.field.bake.recipe));
  }

  /** Returns whether there is a field to show. */
  private showField(): boolean {
    const place = placeOf(this.crowd, this.settings.fieldTarget);
    if (place === null) {
      this.hide("field");
      return false;
    }
    const { tables } = this.field;
    const shown = this.open("field");
    let painter = shown.fieldPainter;
    // A sweep ends on its own floor, and the old picture stays until the next is whole, however often re-bakes come.
    if (painter === undefined || (painter.source !== tables && !painter.isSweeping)) {
      painter = shown.fieldPainter = new FieldPainter(shown.overlay.sketch, tables);
    }
    if (painter.advance(place)) {
      shown.overlay.upload(shown.inputs?.[0] === painter ? ["ink"] : undefined);
      shown.inputs = [painter];
    }
    return true;
  }

  private showPaths(): void {
    const { crowd } = this;
    const { paths } = this.settings;
    const chosen = paths === true ? ([...crowd.behaviors.values()] as NavAgentBehavior[]) : paths || [];
    const behaviors = chosen.filter((it) => it.attachedNode !== null);
    if (behaviors.length === 0) this.hide("paths");
    else this.draw(this.open("paths"), (sketch) => this.pathPainter.draw(sketch, behaviors));
  }

  /** Draws a view again only when one of its inputs is another. With false for inputs, it takes the view away. */
  private show(view: ViewName, inputs: readonly unknown[] | false, draw: (sketch: Sketch) => void): void {
    if (inputs === false) return this.hide(view);
    const shown = this.open(view);
    if (shown.inputs?.length === inputs.length && shown.inputs.every((input, i) => input === inputs[i])) return;
    shown.inputs = inputs;
    this.draw(shown, draw);
  }

  private draw({ overlay }: Shown, draw: (sketch: Sketch) => void): void {
    overlay.sketch.clear(this.crowd.field.tables.origin);
    draw(overlay.sketch);
    overlay.upload();
  }

  private open(view: ViewName): Shown {
    // A game may clear its scene of meshes.
    if (this.shown.get(view)?.overlay.mesh.isDisposed()) this.hide(view);
    if (!this.shown.has(view)) this.shown.set(view, { overlay: new Overlay(this.crowd.scene, view) });
    return this.shown.get(view)!;
  }

  private hide(view: ViewName): void {
    this.shown.get(view)?.overlay.dispose();
    this.shown.delete(view);
  }

  private face(camera: Camera): void {
    for (const { overlay } of this.shown.values()) overlay.face(camera, this.settings.onTop);
  }
}

function isDisposed({ core }: NavCrowd): boolean {
  try {
    core.checkAlive();
    return false;
  } catch {
    return true;
  }
}
