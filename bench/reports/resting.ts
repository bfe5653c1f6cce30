import { type Agent, bakeField, Crowd, type NavField } from "harmonav/core";
import { largeLevelName } from "../levels.js";
import { findGround, type Ground } from "../polygons.js";
import { seededRandom } from "../random.js";
import { quantile } from "../statistics.js";
import { figure, percent, type Row, whole } from "../table.js";
import { agentFor, DT } from "../timeChase.js";
import type { Report } from "./report.js";

interface Mix {
  /** An idle agent has no target. A settled one has been sent to where it stands. */
  rest: "idle" | "settled";
  /** The share of the agents that walk to far places instead. */
  walkers: number;
}

const AGENTS = 5000;
/** The first is the yardstick. */
const MIXES: Mix[] = [
  { rest: "idle", walkers: 1 },
  { rest: "idle", walkers: 0 },
  { rest: "settled", walkers: 0 },
  { rest: "idle", walkers: 0.01 },
  { rest: "settled", walkers: 0.01 },
];
/** Agents that were scattered on top of each other need a while to part and come to rest. */
const UNTIMED_FRAMES = 180;
const TURNS = 9;
const FRAMES_A_TURN = 16;

export const resting: Report = {
  title: `What ${whole(AGENTS)} agents cost at rest, beside as many that walk`,
  levels: [largeLevelName],
  async measure({ navMesh }) {
    const [field, ground] = [bakeField(navMesh), findGround(navMesh)];
    return [false, true].flatMap((avoidance) => {
      const scenes = MIXES.map((mix) => arrange(field, ground, mix, avoidance));
      const times = timeInTurns(scenes.map(({ crowd }) => crowd));
      return scenes.map(({ crowd, agents }, i): Row => {
        const still = agents.filter((agent) => agent.state === "idle" || agent.isSettled).length;
        crowd.dispose();
        return {
          avoidance: avoidance ? "on" : "off",
          "walkers, %": percent(MIXES[i].walkers),
          "the others": MIXES[i].walkers < 1 ? MIXES[i].rest : "",
          "at rest in the end, %": percent(still / AGENTS),
          "ns an agent": figure((1e6 * times[i]) / AGENTS),
          "of a walker's, %": percent(times[i] / times[0]),
        };
      });
    });
  },
};

function arrange(field: NavField, ground: Ground, mix: Mix, avoidance: boolean): { crowd: Crowd; agents: Agent[] } {
  const random = seededRandom(1);
  const crowd = new Crowd(field, { avoidance });
  const settings = agentFor(ground, AGENTS, avoidance);
  const agents = ground.scatter(AGENTS, random).map((place) => {
    const agent = crowd.addAgent(place, settings);
    if (random() < mix.walkers) agent.target = ground.scatter(1, random)[0];
    else if (mix.rest === "settled") agent.target = place;
    return agent;
  });
  for (let frame = 0; frame < UNTIMED_FRAMES; frame++) crowd.update(DT);
  return { crowd, agents };
}

/** Milliseconds a frame in each crowd's median turn. */
function timeInTurns(crowds: Crowd[]): number[] {
  const times: number[][] = crowds.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    crowds.forEach((crowd, i) => {
      const start = performance.now();
      for (let frame = 0; frame < FRAMES_A_TURN; frame++) crowd.update(DT);
      times[i].push((performance.now() - start) / FRAMES_A_TURN);
    });
  }
  return times.map((own) => quantile(own, 0.5));
}
