import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NavCrowd, type NavSwarm } from "harmonav";
import {
  type Agent,
  bakeField,
  type Crowd,
  flee,
  keepDistance,
  nearestOf,
  patrol,
  type NavArea,
  type NavLink,
  type NavObstacle,
  type Point,
} from "harmonav/core";
import { expect } from "vitest";
import { OrderKind } from "../../src/crowd/state/records.js";
import { pointsOf } from "../babylon/stage.js";
import type { BackendName } from "../support/backends.js";
import { floorOracle, planDistance } from "../support/floorOracle.js";
import {
  at,
  cells,
  deckOverFloor,
  forest,
  join,
  type Level,
  maze,
  seeded,
  transformed,
  twoRooms,
} from "../support/levels.js";

const ROUNDS = 120;
const TIME_STEPS = [0, 1e-9, 1e-4, 1 / 240, 1 / 60, 1 / 60, 1 / 30, 1 / 15, 0.0667, 0.21, 30];
/** Enough for the slowest agent to cross any of the levels, through swamps. */
const SECONDS_TO_FINISH = 240;

const LEVELS = [
  () => twoRooms((x, z) => x / 5 + z / 9),
  () => deckOverFloor(),
  (seed: number) => forest(11, 0.6, seed),
  (seed: number) => transformed(maze(4, 0.3, seed), (x, y, z) => [2 * x, y, 2 * z]),
];

const slab = (x0: number, z0: number, width: number, depth: number, y: number) =>
  transformed(cells(2, 2), (x, _, z) => [x0 + (x * width) / 2, y, z0 + (z * depth) / 2]);
/** Floor that comes and goes: an islet in three parts, and a porch that joins the levels whose rim is level with it. */
const ANNEXES = [slab(-7, 0, 4, 4, 1), slab(-7, 4, 4, 3, 1), slab(-10, 1, 3, 5, 1), slab(0, -3, 7, 3, 0)];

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
export async function soak(scene: Scene, backend: BackendName, seed: number, avoidance: boolean) {
  const dice = new Dice(seed);
  const main = LEVELS[seed % LEVELS.length](seed);
  const level = join(main, ...ANNEXES);
  const plain = bakeField(level);
  const place = () => plain.randomPoint(dice.random);
  const terrain = {
    links: Array.from({ length: 4 }, () => randomLink(dice, place)),
    areas: Array.from({ length: 2 }, () => randomArea(dice, place)),
  };
  const hasTerrain = seed % 5 !== 0;
  const options = { backend, avoidance, autoUpdate: false, autoRebake: seed % 7 < 3 };
  const game = await NavCrowd.CreateAsync(scene, bakeField(main, hasTerrain ? terrain : {}), options);
  const crowd = game.core;
  const errors: Error[] = [];
  game.onRebakeErrorObservable.add((error) => errors.push(error));
  const swarm = game.addSwarm(CreateBox("member", {}, scene), { count: 6, random: dice.random, radius: 0.15 });
  const isOnFloor = floorOracle(level);
  const check = async () => {
    expect(errors).toEqual([]);
    const members = pointsOf(await swarm.readPositionsAsync()).filter((_, index) => swarm.has(index));
    // A member does not say whether it is on a link.
    const isAstray = (point: Point) => (hasTerrain ? !Number.isFinite(point.x + point.y + point.z) : !isOnFloor(point));
    expect(members.filter(isAstray)).toEqual([]);
    for (const agent of crowd.agents) {
      const isSound = Number.isFinite(
        Object.values({ ...agent.velocity, y: agent.position.y }).reduce((a, b) => a + b),
      );
      if (!isSound || !(agent.link ? Number.isFinite(agent.position.x + agent.position.z) : isOnFloor(agent.position)))
        expect.fail(`Off the floor: ${describeAgent(agent)}`);
    }
  };

  const moves = {
    ...movesOf(crowd, dice, place),
    ...swarmMovesOf(swarm, dice, place),
    ...floorMovesOf(game, dice),
    ...(hasTerrain && terrainMovesOf(game, dice, place)),
    ...(seed % 11 < 5 && profileMovesOf(crowd, swarm, dice)),
  };
  for (let i = 0; i < 3; i++) moves.streamFloor();
  game.rebake();
  for (let i = 0; i < 12; i++) moves.add();
  for (let round = 0; round < ROUNDS; round++) {
    // Results are still on their way from a GPU when the second move is made.
    for (let i = 0; i < 2; i++) {
      dice.pick(Object.values(moves))();
      for (let frame = dice.between(0, 3); frame > 1; frame--) game.update(dice.pick(TIME_STEPS));
    }
    // This is what a lost device leads to.
    if (backend === "gpu" && seed % 3 === 2 && round === ROUNDS - 5) crowd.moveToCpu();
    await advance(game, dice.pick(TIME_STEPS.slice(1)));
    // A re-bake in the background needs a task.
    if (dice.chance(0.3)) await new Promise((resolve) => setImmediate(resolve));
    await check();
  }
  await game.rebakeAsync();
  const loaded = join(main, ...game.floors.slice(1).map(({ name }) => ANNEXES[Number(name)]));
  await finishSwarm(game, swarm, loaded, check);
  await finish(game, loaded, check);
}

async function advance(game: NavCrowd, dt: number) {
  game.update(dt);
  await game.syncAsync();
}

function randomLink({ pick, chance }: Dice, place: () => Point): NavLink {
  return {
    name: "link",
    from: place(),
    to: place(),
    bidirectional: chance(0.5),
    motion: pick(["straight", "jump", "teleport"] as const),
    duration: pick([undefined, 0, 1.5]),
    snapDistance: pick([undefined, 0.5]),
  };
}

function randomArea({ pick, between }: Dice, place: () => Point): NavArea {
  const { x, z } = place();
  const [width, depth] = [between(1, 5), between(1, 5)];
  const points = [at(x, z), at(x + width, z), at(x + width, z + depth), at(x, z + depth)];
  return { name: "area", points, speedFactor: pick([0.4, 1, 2]), cost: pick([undefined, 0.5, 5]) };
}

function floorMovesOf(game: NavCrowd, { pick }: Dice) {
  return {
    streamFloor() {
      const name = pick(Object.keys(ANNEXES));
      const floor = game.floors.find((each) => each.name === name);
      if (floor) floor.remove();
      else game.addFloor(ANNEXES[name], { name });
    },
    rebakeInBackground: () => void game.rebakeAsync(),
  };
}

function terrainMovesOf(game: NavCrowd, dice: Dice, place: () => Point) {
  const { pick, chance } = dice;
  return {
    changeArea() {
      const area = pick(game.areas);
      if (!area || (game.areas.length < 4 && chance(0.4))) game.addArea(randomArea(dice, place));
      else if (chance(0.3)) area.remove();
      else Object.assign(area, pick([{ enabled: !area.enabled }, { cost: pick([0.5, 9]) }, { speedFactor: 0.5 }]));
    },
    changeLink() {
      const link = pick(game.links);
      if (!link || (game.links.length < 6 && chance(0.4))) game.addLink(randomLink(dice, place));
      else if (chance(0.4)) link.remove();
      else Object.assign(link, pick([{ enabled: !link.enabled }, { cost: pick([undefined, 0, 20]) }]));
    },
  };
}

const membersOf = (swarm: NavSwarm) => [...Array(swarm.indexEnd).keys()].filter((index) => swarm.has(index));

function swarmMovesOf(swarm: NavSwarm, { pick }: Dice, place: () => Point) {
  return {
    changeSwarm() {
      const [member, other] = [pick(membersOf(swarm)), pick(membersOf(swarm))];
      if (swarm.count < 3) return void swarm.add(place());
      pick([
        () => swarm.add(place()),
        () => swarm.remove(member),
        () => swarm.teleport(member, place()),
        () => swarm.setTarget(member, other === member ? place() : other),
        () => (swarm.target = place()),
      ])();
    },
  };
}

function profileMovesOf(crowd: Crowd, swarm: NavSwarm, { pick, chance }: Dice) {
  const costs = () => ({ area: pick([0.5, 7, Infinity]), link: pick([1, Infinity]) });
  const add = () =>
    crowd.addProfile({ clearance: pick([undefined, 0.2]), costs: costs(), ignores: pick([[], ["box"]]) });
  const any = () => pick([null, ...crowd.profiles]);
  add();
  return {
    changeProfile() {
      const profile = pick(crowd.profiles);
      if (!profile || (crowd.profiles.length < 3 && chance(0.5))) add();
      else if (chance(0.4)) profile.remove();
      else profile.costs = costs();
    },
    giveProfiles() {
      for (const agent of crowd.agents) if (chance(0.4)) agent.profile = any();
      if (chance(0.2)) swarm.profile = any();
      else swarm.setProfile(pick(membersOf(swarm)), any());
    },
  };
}

const fieldOf = ({ profile, crowd }: Agent) => (profile ?? crowd).field;

/** Every member that has a way must arrive. The agents stand aside, since one who is paused would block a corridor. */
async function finishSwarm(game: NavCrowd, swarm: NavSwarm, loaded: Level, check: () => Promise<void>) {
  const { core } = game;
  // A member does not say which profile it has, so all get one.
  swarm.profile = game.profiles[0] ?? null;
  const { field } = swarm.profile ?? game;
  const radii = new Map(core.agents.map((agent) => [agent, agent.radius]));
  for (const agent of radii.keys()) agent.radius = 0;
  const target = field.randomPoint(seeded(1));
  swarm.target = target;
  swarm.onReachTargetObservable.add((index) => swarm.remove(index));
  const isOnFloor = floorOracle(loaded);
  let due: Point[] = [];
  let calm = 0;
  // No link takes longer than the calm that is asked for.
  for (let time = 0; time < SECONDS_TO_FINISH && swarm.count > 0 && calm < 10; time += 0.5) {
    await advance(game, 0.5);
    await check();
    const places = pointsOf(await swarm.readPositionsAsync()).filter((_, index) => swarm.has(index));
    const stands = (point: Point) => isOnFloor(point) && planDistance(field.closestPoint(point), point) < 1e-3;
    due = places.filter((point) => stands(point) && field.findPath(point, target).complete);
    calm = due.length > 0 ? 0 : calm + 0.5;
  }
  expect(due).toEqual([]);
  for (const index of membersOf(swarm)) swarm.remove(index);
  for (const [agent, radius] of radii) agent.radius = radius;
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
          ? { name: "box", type: "box", center, size, rotation: pick([0, between(0, 3)]) }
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
async function finish(game: NavCrowd, loaded: Level, check: () => Promise<void>) {
  const crowd = game.core;
  const isOnFloor = floorOracle(loaded);
  await advance(game, 0.1);
  for (const agent of crowd.agents) {
    agent.resume();
    agent.manualLinks = false;
    agent.onReachTarget = () => crowd.removeAgent(agent);
  }
  for (let time = 0; time < SECONDS_TO_FINISH && crowd.agents.length > 0; time += 0.5) {
    for (const agent of crowd.agents.filter((agent) => !agent.link)) {
      const { position } = agent;
      const hasFloor = planDistance(fieldOf(agent).closestPoint(position), position) < 1e-3 && isOnFloor(position);
      expect(agent.isOnFloor, describeAgent(agent)).toBe(hasFloor);
      if (!hasFloor) agent.teleport(position);
    }
    await advance(game, 0.5);
    await check();
    const isCovered = ({ link, position, isOnFloor, profile }: Agent) =>
      !link &&
      isOnFloor &&
      crowd.obstacles.some(({ shape }) => !profile?.ignores.includes(shape.name!) && covers(shape, position));
    expect(crowd.agents.filter(isCovered).map(describeAgent)).toEqual([]);
    for (const agent of crowd.agents.filter(isDone)) crowd.removeAgent(agent);
  }
  expect(crowd.agents.map(describeAgent)).toEqual([]);
}

/** Whether a point is well inside the widest cylinder that fits the shape. */
function covers(shape: NavObstacle, point: Point) {
  if (shape.type === "polygon" || !shape.enabled) return false;
  const radius = shape.type === "box" ? Math.min(shape.size.x, shape.size.z) / 2 : shape.radius;
  return Math.abs(point.y - shape.center.y) < 0.5 && planDistance(point, shape.center) < radius - 0.01;
}

function isDone(agent: Agent) {
  const field = fieldOf(agent);
  const { target, state, position } = agent;
  if (agent.link !== null) return false;
  if (target === null) return state === "idle";
  const isOrder = "targets" in target;
  const quarry = isOrder ? target.targets[agent.targetIndex] : target;
  if ("isRemoved" in quarry && quarry.isRemoved) return state === "idle";
  // A fleeing agent has nowhere to get to.
  if (isOrder && target.kind === OrderKind.flee) return true;
  const place = "position" in quarry ? quarry.position : quarry;
  const { complete, points } = field.findPath(position, place);
  // Nor has one that is cornered by a target from which it keeps its distance.
  const isTooNear =
    isOrder && target.kind === OrderKind.keepDistance && planDistance(position, points.at(-1)!) < 0.9 * target.amount;
  if (complete && isTooNear && planDistance(agent.velocity, at(0, 0)) < 0.01) return true;
  if (state === "unreachable") return !complete && planDistance(position, points.at(-1)!) < 2;
  // A target off the floor is a building, which may be reached from a side that has no way to its nearest floor.
  const isBuilding = planDistance(field.closestPoint(place), place) > agent.radius;
  return state === "arrived" && (complete || (isBuilding && planDistance(position, place) <= 1.25 * agent.reachRadius));
}

function describeAgent({ slot, state, position, velocity, target, targetIndex, link, profile }: Agent) {
  const round = (key: string, value: unknown) => (typeof value === "number" ? +value.toFixed(4) : value);
  const hideAgents = (key: string, value: Agent) => (value?.crowd ? `agent ${value.slot}` : round(key, value));
  return JSON.stringify(
    { slot, state, position, velocity, target, targetIndex, link, profile: profile?.part },
    hideAgents,
  );
}
