import { createEngineAsync } from "./engine.js";
import { Hud } from "./hud.js";
import { Stage } from "./stage.js";

/** Seconds. After a longer pause, as in a hidden tab, a game resumes where it was. */
const LONGEST_STEP = 0.1;

export interface Page {
  readonly stage: Stage;
  readonly hud: Hud;
  /** Clears the message and starts drawing. `update` is called before each frame, with its length in seconds. */
  play(update?: (dt: number) => void): void;
}

/** Puts an empty stage on the page's canvas. Any error from here on is shown on the page. */
export async function openPageAsync(): Promise<Page> {
  const hud = new Hud();
  addEventListener("error", ({ error }) => hud.complain("The example has stopped.", error));
  const engine = await createEngineAsync(document.querySelector("canvas")!);
  const stage = new Stage(engine);
  const play: Page["play"] = (update) => {
    hud.say("");
    hud.show("Renderer", engine.isWebGPU ? "WebGPU" : "WebGL2");
    engine.runRenderLoop(() => {
      update?.(Math.min(engine.getDeltaTime() / 1000, LONGEST_STEP));
      stage.scene.render();
      hud.countFrame();
    });
  };
  return { stage, hud, play };
}
