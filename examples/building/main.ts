import { NavAgentBehavior, NavCrowd, patrol } from "harmonav";
import { announce } from "../shared/announce.js";
import { createImp } from "../shared/characters.js";
import { CAMP, createKeepAsync, DOORWAYS, HOARD, LEAPS } from "../shared/keep.js";
import { openPageAsync } from "../shared/page.js";
import { showPortcullis } from "../shared/portcullis.js";
import { seededRandom } from "../shared/random.js";

const COLORS = ["#ff7a2e", "#ee3b4b", "#c22f7c", "#7d3cc8"];
/** The doors that are shut in each turn, until the player takes over. */
const TURNS = [["East door"], ["West door"], ["West door", "Hall door"], ["West door", "Gallery door"]];
const SECONDS_A_TURN = 8;

const { stage, hud, play } = await openPageAsync();
const crowd = await NavCrowd.CreateAsync(stage.scene, await createKeepAsync(stage), {
  links: LEAPS.map(({ from, to }) => ({ from, to, motion: "jump", bidirectional: false, duration: 0.7 })),
});

// Imps run from their camp up to the hoard and back, by whichever way is open.
const raid = patrol([HOARD, CAMP]);
const random = seededRandom(1);
let jumps = 0;
const raiders = Array.from({ length: 32 }, (_, i) => {
  const imp = createImp(stage, COLORS[i % COLORS.length], 1.3);
  const { x, y, z } = crowd.field.randomPoint(random, CAMP);
  imp.position.set(x, y, z);
  const raider = new NavAgentBehavior(crowd, {
    target: raid,
    radius: 0.35,
    maxSpeed: 3 + random(),
    reachRadius: 1.5,
  });
  raider.onEnterLinkObservable.add(() => jumps++);
  imp.addBehavior(raider);
  return raider;
});

// A door is wider than its frame, so that it leaves no gap.
let isTouched = false;
const doors = DOORWAYS.map((doorway) => {
  const { name, at, rotation } = doorway;
  const center = { x: at.x, y: at.y + 1, z: at.z };
  const door = crowd.addDoor({ type: "box", name, center, rotation, size: { x: 3.6, y: 2, z: 1 }, open: true });
  showPortcullis(stage, door, doorway, () => {
    isTouched = true;
    if (door.isOpen) door.shut();
    else door.open();
  });
  return door;
});

let seconds = 0;
play((dt) => {
  hud.show("Jumps", String(jumps));
  hud.show("Shut out", String(raiders.filter(({ state }) => state === "unreachable").length));
  if (isTouched) return;
  seconds += dt;
  const shut = TURNS[Math.floor(seconds / SECONDS_A_TURN) % TURNS.length];
  for (const door of doors) door.enabled = shut.includes(door.name!);
});
announce(crowd);
