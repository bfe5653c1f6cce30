import { bakeField, Crowd, type NavField } from "harmonav/core";
import type { Level } from "../levels.js";
import { seededRandom } from "../random.js";
import { mean, quantile } from "../statistics.js";
import { figure, whole } from "../table.js";
import type { Report } from "./report.js";

const SIDE = 100;
const COUNT = 5000;
const RADIUS = 0.25;
const FRAMES = 300;
const WARM_UP_FRAMES = 60;

/** Each case adds these giants to the same crowd. The far ones stand on an island of their own. */
const CASES = [
  { name: "none", radii: [], isFar: false },
  { name: "one of radius 5, far off", radii: [5], isFar: true },
  { name: "five of radius 5, in the crowd", radii: [5, 5, 5, 5, 5], isFar: false },
  { name: "five of radii 0.6 to 5, in the crowd", radii: [0.6, 1.3, 2, 3, 5], isFar: false },
];

export const sizes: Report = {
  title: `${whole(COUNT)} agents of radius ${RADIUS} cross a square, with and without giants, at 60 Hz on the CPU`,
  ownLevel: twoSquares,
  async measure({ navMesh }) {
    const field = bakeField(navMesh);
    const crowds = CASES.map(({ radii, isFar }) => populate(field, radii, isFar));
    const times: number[][] = crowds.map(() => []);
    // The crowds take turns frame by frame, so that a busy spell of the machine slows them all alike.
    for (let frame = -WARM_UP_FRAMES; frame < FRAMES; frame++) {
      for (let turn = 0; turn < crowds.length; turn++) {
        // Whichever goes first is slower, so each does in turn.
        const i = (turn + ((frame + WARM_UP_FRAMES) >> 2)) % crowds.length;
        const start = performance.now();
        crowds[i].update(1 / 60);
        if (frame >= 0) times[i].push(performance.now() - start);
      }
    }
    for (const crowd of crowds) crowd.dispose();
    const usual = times.map((own) => mean(own.filter((time) => time <= quantile(own, 0.9))));
    return CASES.map(({ name }, i) => ({
      giants: name,
      "update, ms": figure(usual[i]),
      "over none": `${(usual[i] / usual[0]).toFixed(2)}×`,
    }));
  },
};

function twoSquares(): Level {
  const square = (x: number) => [x, 0, 0, x, 0, SIDE, x + SIDE, 0, SIDE, x + SIDE, 0, 0];
  const positions = new Float32Array([...square(0), ...square(2 * SIDE)]);
  return { name: "square", navMesh: { positions, indices: new Uint32Array([0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7]) } };
}

function populate(field: NavField, giants: number[], isFar: boolean): Crowd {
  const crowd = new Crowd(field);
  const random = seededRandom(1);
  const anywhere = () => ({ x: SIDE * random(), y: 0, z: SIDE * random() });
  for (let i = 0; i < COUNT; i++) crowd.addAgent(anywhere(), { radius: RADIUS }).target = anywhere();
  for (const radius of giants) {
    if (isFar) crowd.addAgent({ x: 2.5 * SIDE, y: 0, z: SIDE / 2 }, { radius });
    else crowd.addAgent(anywhere(), { radius }).target = anywhere();
  }
  return crowd;
}
