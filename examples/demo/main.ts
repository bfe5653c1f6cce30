import { countFromAddress, createEngineAsync } from "../shared/engine.js";
import { Hud, onFile } from "../shared/hud.js";
import { Stage } from "../shared/stage.js";
import { Demo } from "./demo.js";

/** Seconds. After a longer pause, as in a hidden tab, the game resumes where it was. */
const LONGEST_STEP = 0.1;

const hud = new Hud();
startAsync().catch((error) => {
  hud.complain("The demo cannot start.", error);
  console.error(error);
});

async function startAsync(): Promise<void> {
  const engine = await createEngineAsync(document.querySelector("canvas")!);
  const demo = new Demo(new Stage(engine), hud, countFromAddress("agents", 3000));
  await demo.startAsync();

  onFile((file) => demo.open(file));
  const toggle = document.querySelector<HTMLInputElement>("#show-field")!;
  demo.showField(toggle.checked);
  toggle.addEventListener("change", () => demo.showField(toggle.checked));
  addEventListener("keydown", (event) => {
    if (event.code === "KeyF" && !event.repeat && !event.ctrlKey && !event.metaKey) toggle.click();
  });

  engine.runRenderLoop(() => {
    demo.update(Math.min(engine.getDeltaTime() / 1000, LONGEST_STEP));
    demo.stage.scene.render();
    hud.countFrame();
  });
  // For the browser's console, and for tests.
  Object.assign(window, { demo });
}
