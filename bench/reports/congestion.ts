import { bakeField, Crowd, type NavField, type Point } from "harmonav/core";
import { sendThrough, twoDoors } from "../../test/support/twoDoors.js";
import { largeLevelName, smallLevelName } from "../levels.js";
import { findGround } from "../polygons.js";
import { seededRandom } from "../random.js";
import { mean, quantile } from "../statistics.js";
import { figure, type Row, whole } from "../table.js";
import { agentFor, DT } from "../timeChase.js";
import type { Report } from "./report.js";

const SEEDS = [1, 2, 3];
const MOST_SECONDS = 180;
const [WARM_UP_FRAMES, FRAMES] = [300, 1200];
const FRAMES_A_TURN = 10;

export const detours: Report = {
  title: "400 agents pass a wall with a narrow door near and a wide one further off, without congestion and with it",
  ownLevel: () => ({ name: "two doors", navMesh: twoDoors() }),
  async measure({ navMesh }) {
    const field = bakeField(navMesh);
    return [passDoors(field, "their own"), passDoors(field, "one for all", { x: 55, y: 0, z: 12 })];
  },
};

export const congestion: Report = {
  title: "An update with congestion over one without, at 60 Hz on the CPU",
  levels: [smallLevelName, largeLevelName, "towers"],
  async measure({ navMesh }) {
    const [field, ground] = [bakeField(navMesh), findGround(navMesh)];
    return [400, 2000].flatMap((count) =>
      ["their own", "one for all"].map((targets): Row => {
        const crowds = pairOn(field);
        for (const crowd of crowds) {
          const random = seededRandom(1);
          const [shared, ...places] = ground.scatter(count + 1, random);
          for (const place of places) {
            const agent = crowd.addAgent(place, agentFor(ground, count, true));
            const sendOn = () => void (agent.target = field.randomPoint(random, place));
            if (targets === "one for all") agent.target = shared;
            else (agent.onReachTarget = sendOn)();
          }
        }
        const times = crowds.map((): number[] => []);
        for (let frame = 0; frame < WARM_UP_FRAMES + FRAMES; frame += FRAMES_A_TURN) takeTurns(crowds, times);
        return { agents: whole(count), targets, ...compare(times.map((own) => own.slice(WARM_UP_FRAMES))) };
      }),
    );
  },
};

function pairOn(field: NavField): Crowd[] {
  return [false, true].map((congestion) => new Crowd(field, { congestion }));
}

/** The crowds take turns, so that a busy spell of the machine slows both alike. */
function takeTurns(crowds: Crowd[], times: number[][]): void {
  crowds.forEach((crowd, i) => {
    for (let frame = 0; frame < FRAMES_A_TURN; frame++) {
      const start = performance.now();
      crowd.update(DT);
      times[i].push(performance.now() - start);
    }
  });
}

function compare([plain, congested]: number[][]): Row {
  return {
    "mean update, ms": `${figure(mean(plain))} / ${figure(mean(congested))}`,
    ratio: (mean(congested) / mean(plain)).toFixed(2),
    "99th percentile, ms": `${figure(quantile(plain, 0.99))} / ${figure(quantile(congested, 0.99))}`,
  };
}

function passDoors(field: NavField, targets: string, shared?: Point): Row {
  const times: number[][] = [[], []];
  const runs = SEEDS.map((seed) => {
    const crowds = pairOn(field);
    const watches = crowds.map((crowd) => sendThrough(crowd, 400, seed, shared));
    const seconds = [Infinity, Infinity];
    for (let time = 0; time < MOST_SECONDS && seconds.includes(Infinity);) {
      // Updates are compared only while both crowds are at the doors.
      takeTurns(crowds, seconds.some(Number.isFinite) ? [[], []] : times);
      time += FRAMES_A_TURN * DT;
      watches.forEach(({ look }, i) => look() && (seconds[i] = Math.min(seconds[i], time)));
    }
    return { seconds, ...watches[1].tally };
  });
  const [plain, congested] = [0, 1].map((i) => mean(runs.map(({ seconds }) => seconds[i])));
  return {
    targets,
    "all through, s": `${figure(plain)} / ${figure(congested)}`,
    share: (congested / plain).toFixed(2),
    "by the wide door": whole(mean(runs.map(({ byWideDoor }) => byWideDoor))),
    "turned back": whole(mean(runs.map(({ turnedBack }) => turnedBack))),
    ...compare(times),
  };
}
