import type { Point } from "harmonav/core";
import type { BenchCrowd } from "../crowds/crowdLibrary.js";
import { scatter } from "../polygons.js";
import { seededRandom } from "../random.js";
import { mean, millisecondsOf, quantile } from "../statistics.js";
import type { Report, Row } from "./report.js";

const AGENT_COUNT = 2000;
const AGENT = { radius: 0.1, maxSpeed: 3.5, maxAcceleration: 20, reachRadius: 0.1 };
const DT = 1 / 60;
const FRAMES_A_TURN = 15;
const TURNS = 8;
/** A chase draws the agents together, and near targets are cheap. So each round is short, and starts afresh. */
const ROUNDS = 3;

export const chase: Report = {
  title: `µs for each agent and frame: ${AGENT_COUNT} agents, each chasing another, at 60 Hz on the CPU, avoidance off`,
  async measure({ navMesh }, libraries) {
    const levels = [];
    for (const library of libraries) levels.push(await library.load(navMesh));
    const times: number[][] = libraries.map(() => []);
    let waiting: (number | undefined)[] = [];
    // Round 0 only warms the compilers up.
    for (let round = 0; round <= ROUNDS; round++) {
      const places = scatter(navMesh, AGENT_COUNT, seededRandom(round));
      const crowds = levels.map((level) => level.createCrowd(places, AGENT));
      const roundTimes = await timeChase(crowds, places);
      if (round > 0) roundTimes.forEach((turns, library) => times[library].push(mean(turns)));
      waiting = crowds.map((crowd) => crowd.countWaiting?.());
      for (const crowd of crowds) crowd.dispose();
    }
    for (const level of levels) level.dispose();

    const micros = times.map((rounds) => (1000 * quantile(rounds, 0.5)) / (FRAMES_A_TURN * AGENT_COUNT));
    const row: Row = {};
    for (const [i, { name }] of libraries.entries()) {
      row[name] = micros[i].toFixed(2);
      if (i > 0) row[`${name} / ${libraries[0].name}`] = (micros[i] / micros[0]).toFixed(2);
      if (waiting[i] !== undefined)
        row[`${name} waits for a path`] = `${Math.round((100 * waiting[i]) / AGENT_COUNT)}%`;
    }
    return row;
  },
};

/** Milliseconds for each crowd and turn. The crowds take turns, so that a busy machine slows all of them alike. */
async function timeChase(crowds: BenchCrowd[], places: Point[]): Promise<number[][]> {
  for (const crowd of crowds) places.forEach((_, agent) => crowd.chase(agent, (agent + 1) % places.length));
  const times: number[][] = crowds.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [i, crowd] of crowds.entries()) times[i].push(await millisecondsOf(() => takeTurn(crowd)));
  }
  for (const crowd of crowds) checkMoved(crowd, places);
  return times;
}

function takeTurn(crowd: BenchCrowd): void {
  for (let frame = 0; frame < FRAMES_A_TURN; frame++) crowd.update(DT);
}

/** A crowd that stands still would be fast too. */
function checkMoved(crowd: BenchCrowd, places: Point[]): void {
  const moved = places.filter(({ x, z }, agent) => {
    const now = crowd.position(agent);
    return Math.hypot(now.x - x, now.z - z) > AGENT.reachRadius;
  });
  if (moved.length < places.length / 2) throw new Error(`Only ${moved.length} of ${places.length} agents moved.`);
}
