import type { LoadedLevel } from "../crowds/crowdLibrary.js";
import { smallLevelName } from "../levels.js";
import { isWithin } from "../nearness.js";
import { findGround, type Ground } from "../polygons.js";
import { seededRandom } from "../random.js";
import { mean, quantile } from "../statistics.js";
import { listCell, percent, type Row } from "../table.js";
import { agentFor, type Chase } from "../timeChase.js";
import type { Report } from "./report.js";

type Hunt = Pick<Chase, "target" | "avoidance">;

/** Few enough that the peers' path queues have a fair chance to keep up. */
const HUNTERS = 30;
/** One hunt is mostly luck, so each library runs the same few. */
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const STEP = 1 / 30;
/** A quarry is caught once the gap between the two bodies is this small. */
const CATCH_GAP = 0.5;
/** With avoidance, the first to catch a shared target shut the others out. The jam report covers that case. */
const HUNTS: Hunt[] = [
  { target: "each", avoidance: false },
  { target: "shared", avoidance: false },
  { target: "each", avoidance: true },
];

export const catching: Report = {
  title: `Seconds of game time for ${HUNTERS} hunters to catch a quarry that walks at half their speed, in ${SEEDS.length} hunts`,
  levels: [smallLevelName, "rooms361"],
  async measure({ navMesh }, libraries) {
    const ground = findGround(navMesh);
    const levels: LoadedLevel[] = [];
    for (const library of libraries) levels.push(await library.load(navMesh));
    const rows = HUNTS.map((hunt): Row => {
      const times = levels.map((level) => SEEDS.map((seed) => timeCatches(level, ground, hunt, seed)));
      const seconds = (share: number): string =>
        listCell(
          times.map((own) => quantile(own.flat(), share)),
          (time) => (time < Infinity ? time.toFixed(1) : "never"),
        );
      return {
        target: hunt.target,
        avoidance: hunt.avoidance ? "on" : "off",
        "median, s": seconds(0.5),
        "90th percentile, s": seconds(0.9),
        "caught, %": listCell(times, (own) => percent(mean(own.flat().map((time) => Number(time < Infinity))))),
        "ours over others'": listCell(times.slice(1), (theirs) => compare(times[0], theirs)),
      };
    });
    for (const level of levels) level.dispose();
    return rows;
  },
};

/** The ratio of the times of the hunters that catch in both: its mean over the hunts, and the standard error of that. */
function compare(ours: number[][], theirs: number[][]): string {
  const ratios = ours.map((own, hunt) => {
    const inBoth = (_: number, hunter: number): boolean => own[hunter] + theirs[hunt][hunter] < Infinity;
    return mean(own.filter(inBoth)) / mean(theirs[hunt].filter(inBoth));
  });
  const ratio = mean(ratios);
  const error = Math.sqrt(mean(ratios.map((each) => (each - ratio) ** 2)) / (ratios.length - 1));
  return `${ratio.toFixed(3)} ± ${error.toFixed(3)}`;
}

/** When each hunter first reaches its quarry, or Infinity if it has not within the time allowed. */
export function timeCatches(level: LoadedLevel, ground: Ground, { target, avoidance }: Hunt, seed = 1): number[] {
  const quarries = target === "each" ? HUNTERS : 1;
  const random = seededRandom(seed);
  const agent = agentFor(ground, HUNTERS + quarries, avoidance);
  const crowd = level.createCrowd(ground.scatter(HUNTERS + quarries, random), agent, avoidance);
  const quarryOf = (hunter: number): number => HUNTERS + (hunter % quarries);
  ground.scatter(quarries, random).forEach((refuge, i) => {
    crowd.setMaxSpeed(HUNTERS + i, agent.maxSpeed / 2);
    crowd.goTo(HUNTERS + i, refuge);
  });
  // The quarries get their paths first, so that they never queue behind the hunters.
  for (let frame = 0; frame < 2 / STEP; frame++) crowd.update(STEP);
  const times = new Array<number>(HUNTERS).fill(Infinity);
  for (const hunter of times.keys()) crowd.chase(hunter, quarryOf(hunter));

  const allowed = 30 + (2 * Math.sqrt(ground.area)) / agent.maxSpeed;
  for (let now = STEP; now < allowed && times.includes(Infinity); now += STEP) {
    crowd.update(STEP);
    for (const hunter of times.keys()) {
      if (times[hunter] < Infinity) continue;
      const [place, quarry] = [crowd.position(hunter), crowd.position(quarryOf(hunter))];
      if (isWithin(place, quarry, 2 * agent.radius + CATCH_GAP)) times[hunter] = now;
    }
  }
  crowd.dispose();
  return times;
}
