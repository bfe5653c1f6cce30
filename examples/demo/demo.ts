import { announce } from "../shared/announce.js";
import { Controls } from "../shared/controls.js";
import { FieldView } from "../shared/fieldView.js";
import type { Hud } from "../shared/hud.js";
import { createCastleAsync } from "../shared/level.js";
import type { Stage } from "../shared/stage.js";
import { Chase } from "./chase.js";

/** The page's state: the chase under way, and the picture of its field. */
export class Demo {
  chase!: Chase;
  private readonly controls: Controls;
  private fieldView: FieldView | null = null;
  private loading = Promise.resolve();

  constructor(
    readonly stage: Stage,
    private readonly hud: Hud,
    private readonly impCount: number,
  ) {
    this.controls = new Controls(stage);
  }

  async startAsync(): Promise<void> {
    const level = await createCastleAsync(this.stage, (share) => this.hud.showProgress(share));
    this.play(await Chase.CreateAsync(this.stage, level, this.controls, this.impCount));
  }

  /** Files take turns, so the last one dropped is the one that stays. */
  open(file: File): void {
    this.loading = this.loading
      .then(() => this.openAsync(file))
      .catch((error) => this.hud.complain(`Cannot use ${file.name}.`, error));
  }

  showField(shown: boolean): void {
    this.fieldView?.dispose();
    this.fieldView = shown ? new FieldView(this.stage.scene, this.chase.level) : null;
  }

  update(dt: number): void {
    const { position } = this.chase.player.mesh;
    this.chase.update(dt);
    this.fieldView?.update(position);
    this.stage.follow(position, dt);
  }

  private async openAsync(file: File): Promise<void> {
    this.hud.say(`Baking ${file.name}…`);
    // The loaders are large, and most visits need none.
    const { loadLevelAsync } = await import("../shared/levelFile.js");
    const level = await loadLevelAsync(file, this.stage, (share) => this.hud.showProgress(share));
    const chase = await Chase.CreateAsync(this.stage, level, this.controls, this.impCount);
    this.chase.dispose();
    this.play(chase);
  }

  private play(chase: Chase): void {
    const { hud, stage } = this;
    this.chase = chase;
    stage.frame(chase.level.mesh, chase.level.viewDistance);
    this.showField(this.fieldView !== null);
    const renderer = stage.scene.getEngine().isWebGPU ? "WebGPU" : "WebGL2";
    hud.show("Back end", `${chase.crowd.backend.toUpperCase()} · ${renderer}`);
    hud.show("Level", chase.level.name);
    hud.show("Agents", (this.impCount + chase.guards.length).toLocaleString("en"));
    hud.say("");
    announce(chase.crowd);
  }
}
