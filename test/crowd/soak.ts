import {
  type Agent,
  bakeField,
  type BakeOptions,
  type Crowd,
  flee,
  keepDistance,
  nearestOf,
  patrol,
  type NavObstacle,
  type Point,
} from "harmonav/core";
import { expect } from "vitest";
import { OrderKind } from "../../src/crowd/state/records.js";
import { advance, type BackendName, createCrowd } from "../support/backends.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import { at, cells, deckOverFloor, forest, join, maze, seeded, transformed, twoRooms } from "../support/levels.js";

const ROUNDS = 80;
const TIME_STEPS = [0, 1e-9, 1e-4, 1 / 240, 1 / 60, 1 / 60, 1 / 30, 1 / 15, 0.0667, 0.21, 30];
/** Enough for the slowest agent to cross any of the levels, through swamps. */
const SECONDS_TO_FINISH = 240;

const LEVELS = [
  () => twoRooms((x, z) => x / 5 + z / 9),
  () => deckOverFloor(),
  (seed: number) => forest(11, 0.6, seed),
  (seed: number) => transformed(maze(4, 0.3, seed), (x, y, z) => [2 * x, y, 2 * z]),
];

class Dice {
  readonly random: () => number;

  constructor(seed: number) {
    this.random = seeded(seed);
  }

  between = (low: number, high: number) => low + (high - low) * this.random();
  pick = <T>(items: readonly T[]) => items[Math.floor(this.random() * items.length)];
  chance = (share: number) => this.random() < share;
}

/** Plays a random game, and checks every agent after every move. At the end, each must finish what it was last told. */
export async function soak(backend: BackendName, seed: number, avoidance: boolean) {
  const dice = new Dice(seed);
  const islet = transformed(cells(4, 4), (x, y, z) => [x - 7, y + 1, z]);
  const level = join(LEVELS[seed % LEVELS.length](seed), islet);
  const plain = bakeField(level);
  const field =
    seed % 5 === 0
      ? plain
      : bakeField(
          level,
          randomTerrain(dice, () => plain.randomPoint(dice.random)),
        );
  const crowd = await createCrowd(backend, field, { avoidance, autoRebake: false });
  const isOnFloor = floorOracle(level);
  const check = () => {
    for (const agent of crowd.agents) {
      const isSound = Number.isFinite(
        Object.values({ ...agent.velocity, y: agent.position.y }).reduce((a, b) => a + b),
      );
      if (!isSound || !(agent.link ? Number.isFinite(agent.position.x + agent.position.z) : isOnFloor(agent.position)))
        expect.fail(`Off the floor: ${describeAgent(agent)}`);
    }
  };

  const moves = movesOf(crowd, dice, () => plain.randomPoint(dice.random));
  for (let i = 0; i < 12; i++) moves.add();
  for (let round = 0; round < ROUNDS; round++) {
    // Results are still on their way from a GPU when the second move is made.
    for (let i = 0; i < 2; i++) {
      dice.pick(Object.values(moves))();
      for (let frame = dice.between(0, 3); frame > 1; frame--) crowd.update(dice.pick(TIME_STEPS));
    }
    // This is what a lost device leads to.
    if (backend === "gpu" && seed % 3 === 2 && round === ROUNDS - 5) crowd.moveToCpu();
    await advance(crowd, 1, dice.pick(TIME_STEPS.slice(1)));
    check();
  }
  await finish(crowd, check);
}

function randomTerrain({ pick, between, chance }: Dice, place: () => Point): BakeOptions {
  return {
    links: Array.from({ length: 4 }, () => ({
      from: place(),
      to: place(),
      bidirectional: chance(0.5),
      motion: pick(["straight", "jump", "teleport"] as const),
      duration: pick([undefined, 0, 1.5]),
    })),
    areas: Array.from({ length: 2 }, () => {
      const { x, z } = place();
      const [width, depth] = [between(1, 5), between(1, 5)];
      const points = [at(x, z), at(x + width, z), at(x + width, z + depth), at(x, z + depth)];
      return { points, speedFactor: pick([0.4, 1, 2]), cost: pick([undefined, 0.5, 5]) };
    }),
  };
}

function movesOf(crowd: Crowd, { pick, between, chance }: Dice, place: () => Point) {
  const livePoints = [place(), place()];
  const nearFloor = () => {
    const { x, y, z } = place();
    return chance(0.7) ? at(x, z, y) : at(x + between(-2, 2), z + between(-2, 2), y + between(0, 1));
  };
  const retarget = (agent: Agent) => {
    const others = crowd.agents.filter((other) => other !== agent);
    const any = () => pick([nearFloor(), nearFloor(), pick(livePoints), pick(others) ?? place()]);
    agent.target = pick([
      any,
      any,
      any,
      () => null,
      () => flee(any(), pick([3, Infinity])),
      () => keepDistance(any(), between(1, 4)),
      () => nearestOf([any(), any(), any()]),
      () => patrol([any(), any(), any()], { loop: chance(0.5), wait: pick([0, 0.3]) }),
    ])();
  };
  const add = () => {
    const agent = crowd.addAgent(nearFloor(), {
      radius: pick([0, 0.15, 0.3]),
      maxSpeed: pick([2, 3.5, 12]),
      maxAcceleration: pick([5, 20, 200]),
      // Two who jostle for one point never stand exactly on it.
      reachRadius: pick([crowd.avoidance ? 0.2 : 0, 0.5, 2]),
      priority: pick([0, 0, 1]),
      manualLinks: chance(0.2),
    });
    let isOnLink = false;
    agent.onEnterLink = () => expect((isOnLink = !isOnLink)).toBe(true);
    agent.onLeaveLink = () => expect((isOnLink = !isOnLink)).toBe(false);
    agent.onReachTarget = () => chance(0.5) && retarget(agent);
    retarget(agent);
  };
  const withAgent = (act: (agent: Agent) => void) => () => {
    const onLinks = crowd.agents.filter((agent) => agent.link !== null);
    const agent = pick(onLinks.length > 0 && chance(0.4) ? onLinks : crowd.agents);
    if (agent) act(agent);
  };
  return {
    add,
    remove: withAgent((agent) => crowd.removeAgent(agent)),
    teleport: withAgent((agent) => agent.teleport(nearFloor())),
    retarget: withAgent(retarget),
    pause: withAgent((agent) => (agent.isPaused ? agent.resume() : agent.pause())),
    finishLinks: () => crowd.agents.forEach((agent) => agent.link?.finish()),
    moveTarget: () => Object.assign(pick(livePoints), nearFloor()),
    addObstacle() {
      if (crowd.obstacles.length >= 4) return pick(crowd.obstacles).remove();
      const center = pick([place(), place(), pick(crowd.agents)?.position, pick(crowd.field.links)?.to]) ?? place();
      const size = at(between(0.2, 4), between(0.2, 2), 2);
      crowd.addObstacle(
        chance(0.5)
          ? { type: "box", center, size, rotation: pick([0, between(0, 3)]) }
          : { type: "cylinder", center, radius: size.z, height: 2 },
      );
    },
    changeObstacle() {
      const obstacle = pick(crowd.obstacles);
      if (obstacle && chance(0.5)) obstacle.moveTo(place());
      else if (obstacle) obstacle.enabled = !obstacle.enabled;
    },
    rebake: () => chance(0.5) && crowd.rebake(),
  };
}

/** Takes each agent out once it is done, so that none waits in a queue behind another. */
async function finish(crowd: Crowd, check: () => void) {
  crowd.rebake();
  for (const agent of crowd.agents) {
    agent.resume();
    agent.manualLinks = false;
    agent.onReachTarget = () => crowd.removeAgent(agent);
  }
  for (let time = 0; time < SECONDS_TO_FINISH && crowd.agents.length > 0; time += 0.5) {
    await advance(crowd, 1, 0.5);
    check();
    const isCovered = ({ link, position }: Agent) =>
      !link && crowd.obstacles.some(({ shape }) => covers(shape, position));
    expect(crowd.agents.filter(isCovered).map(describeAgent)).toEqual([]);
    for (const agent of crowd.agents.filter((agent) => isDone(crowd, agent))) crowd.removeAgent(agent);
  }
  expect(crowd.agents.map(describeAgent)).toEqual([]);
}

/** Whether a point is well inside the widest cylinder that fits the shape. */
function covers(shape: NavObstacle, point: Point) {
  if (shape.type === "polygon" || !shape.enabled) return false;
  const radius = shape.type === "box" ? Math.min(shape.size.x, shape.size.z) / 2 : shape.radius;
  return Math.abs(point.y - shape.center.y) < 0.5 && planDistance(point, shape.center) < radius - 0.01;
}

function isDone({ field }: Crowd, agent: Agent) {
  const { target, state, position } = agent;
  if (agent.link !== null) return false;
  if (target === null) return state === "idle";
  const isOrder = "targets" in target;
  const quarry = isOrder ? target.targets[agent.targetIndex] : target;
  if ("isRemoved" in quarry && quarry.isRemoved) return state === "idle";
  // A fleeing agent has nowhere to get to.
  if (isOrder && target.kind === OrderKind.flee) return true;
  const { complete, points } = field.findPath(position, "position" in quarry ? quarry.position : quarry);
  // Nor has one that is cornered by a target from which it keeps its distance.
  const isTooNear =
    isOrder && target.kind === OrderKind.keepDistance && planDistance(position, points.at(-1)!) < 0.9 * target.amount;
  if (complete && isTooNear && planDistance(agent.velocity, at(0, 0)) < 0.01) return true;
  if (state === "unreachable") return !complete && planDistance(position, points.at(-1)!) < 2;
  return state === "arrived" && complete;
}

function describeAgent({ slot, state, position, velocity, target, targetIndex, link }: Agent) {
  const round = (key: string, value: unknown) => (typeof value === "number" ? +value.toFixed(4) : value);
  const hideAgents = (key: string, value: Agent) => (value?.crowd ? `agent ${value.slot}` : round(key, value));
  return JSON.stringify({ slot, state, position, velocity, target, targetIndex, link }, hideAgents);
}
