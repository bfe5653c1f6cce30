import type { LoadedLevel } from "../crowds/crowdLibrary.js";
import { detour, thoroughDetour } from "../crowds/detour.js";
import { congestedHarmonav, harmonav } from "../crowds/harmonav.js";
import { FLOW_SCENES, type Walker } from "../flowScenes.js";
import { shareOverlapping } from "../nearness.js";
import { seededRandom } from "../random.js";
import { mean, quantile } from "../statistics.js";
import { figure, percent, type Row } from "../table.js";
import type { Report } from "./report.js";

const AGENT = { radius: 0.35, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: 0.5 };
const STEP = 1 / 30;
const FRAMES_A_LOOK = 6;
const MOST_SECONDS = 300;
const SEEDS = [1, 2, 3];

export const flow: Report = {
  title: `Flow: seconds of game time for 95% to pass, and the share that overlap meanwhile. Medians of ${SEEDS.length} runs`,
  ownLevel: () => FLOW_SCENES[0],
  async measure() {
    const rows: Row[] = [];
    for (const { name, navMesh, listWalkers } of FLOW_SCENES) {
      for (const library of [harmonav, congestedHarmonav, detour, thoroughDetour]) {
        const level = await library.load(navMesh);
        const runs = SEEDS.map((seed) => timeFlow(level, listWalkers(seededRandom(seed))));
        level.dispose();
        const median = (key: keyof (typeof runs)[0]): number =>
          quantile(
            runs.map((run) => run[key]),
            0.5,
          );
        rows.push({
          level: name,
          library: library.name,
          "95% pass, s": median("seconds") < Infinity ? figure(median("seconds")) : "never",
          "runs that end": `${runs.filter(({ seconds }) => seconds < Infinity).length}/${runs.length}`,
          "mean overlap, %": percent(median("meanOverlap")),
          "worst overlap, %": percent(median("worstOverlap")),
        });
      }
    }
    return rows;
  },
};

/** `seconds` is Infinity if 95% have not passed in the time allowed. */
export function timeFlow(level: LoadedLevel, walkers: Walker[]) {
  const crowd = level.createCrowd(
    walkers.map(({ from }) => from),
    AGENT,
    true,
  );
  walkers.forEach(({ to }, i) => crowd.goTo(i, to));
  const overlaps: number[] = [];
  let seconds = Infinity;
  for (let frame = 1; frame * STEP <= MOST_SECONDS && seconds === Infinity; frame++) {
    crowd.update(STEP);
    if (frame % FRAMES_A_LOOK > 0) continue;
    const places = walkers.map((_, i) => crowd.position(i));
    overlaps.push(shareOverlapping(places, AGENT.radius));
    if (mean(walkers.map(({ hasPassed }, i) => Number(hasPassed(places[i])))) >= 0.95) seconds = frame * STEP;
  }
  crowd.dispose();
  return { seconds, meanOverlap: mean(overlaps), worstOverlap: Math.max(...overlaps) };
}
