import type { Roster } from "../../crowd/state/roster.js";
import type { FieldTables } from "../../kernel/tables.js";
import { AIM_DOWN_FIELD } from "./step/aimDownField.js";
import { AVOID_NEIGHBOURS } from "./step/avoidNeighbours.js";
import { CHOOSE_BERTH } from "./step/chooseBerth.js";
import { CHOOSE_VELOCITIES } from "./step/chooseVelocities.js";
import { CROSS_LINKS } from "./step/crossLinks.js";
import { ENCOUNTERS } from "./step/encounters.js";
import { FIND_NEIGHBOURS } from "./step/findNeighbours.js";
import { FOLLOW_BODIES } from "./step/followBodies.js";
import { FOLLOW_ORDERS } from "./step/followOrders.js";
import { GRID } from "./step/grid.js";
import { LEGS } from "./step/legs.js";
import { LOCATE_TARGETS } from "./step/locateTargets.js";
import { MOVE_ALONG_FLOOR } from "./step/moveAlongFloor.js";
import { NEAREST_FLOOR } from "./nearestFloor.js";
import { PACK_TREE } from "./step/packTree.js";
import { PILOT } from "./steering/pilot.js";
import { QUEUE_AT_LINKS } from "./step/queueAtLinks.js";
import { RECORDS } from "./step/records.js";
import { REPORT_ARRIVALS } from "./step/reportArrivals.js";
import { ROOM_TO_PASS } from "./step/roomToPass.js";
import { SHORE } from "./steering/shore.js";
import { WALK } from "./walk.js";

export interface StepPass {
  name: string;
  over: "goals" | "agents";
  /** WGSL that defines `fn run(slot: i32)`. */
  code: string;
  /** Without this, the pass runs in every step. */
  isNeeded?: () => boolean;
}

const isTerrain = ({ terrains }: FieldTables): boolean => terrains.ints.length > 0;

/**
 * The phases of `CpuBackend.step`, in order. Phases that touch only their own agent share a pass. What a crowd does not
 * use is left out of its shaders, because a larger shader is slower even where it takes no other branch.
 */
export function stepPasses(roster: Roster): StepPass[] {
  const steering = (hasTerrain: boolean): string =>
    `const HAS_TERRAIN = ${hasTerrain};${WALK}${RECORDS}${NEAREST_FLOOR}${PILOT}${LEGS}`;
  // Areas and links come and go, so both shaders are at hand, and each step runs the one that suits the field.
  const aiming = [false, true].map((hasTerrain): StepPass => ({
    name: hasTerrain ? "aimOverTerrain" : "aimDownField",
    over: "agents",
    isNeeded: () => roster.layers.some(isTerrain) === hasTerrain,
    code: `${steering(hasTerrain)}${SHORE}${CHOOSE_BERTH}${AIM_DOWN_FIELD}${CHOOSE_VELOCITIES}${GRID}
fn run(slot: i32) {
  if (agents[slot].id == 0) { return; }
  course.radius = agents[slot].radius;
  if (cruises(slot)) {
    agents[slot].aimAge += frame.dt;
  } else {
    aimDownField(slot);
    chooseVelocity(slot);
  }
  if (frame.avoidance == 1) { enterGrid(slot); }
}`,
  }));
  const passes: (StepPass | false)[] = [
    {
      name: "locateTargets",
      over: "goals",
      code: `${WALK}${RECORDS}${NEAREST_FLOOR}${LOCATE_TARGETS}
fn run(slot: i32) { locateTarget(slot); }`,
    },
    {
      name: "followBodies",
      over: "agents",
      isNeeded: () => roster.hasBodies,
      code: `${WALK}${RECORDS}${NEAREST_FLOOR}${FOLLOW_BODIES}
fn run(slot: i32) { followBody(slot); }`,
    },
    ...["clearTree", "enterTree"].map((name): StepPass => ({
      name,
      over: "goals",
      isNeeded: () => roster.packs.isDue,
      code: `${WALK}${RECORDS}${PACK_TREE}
fn run(slot: i32) { ${name}(slot); }`,
    })),
    {
      name: "followOrders",
      over: "agents",
      isNeeded: () => roster.orderCount > 0,
      code: `${steering(true)}${FOLLOW_ORDERS}
fn run(slot: i32) { if (agents[slot].id != 0) { followOrder(slot); } }`,
    },
    ...aiming,
    roster.avoidance && {
      name: "avoidNeighbours",
      over: "agents",
      code: `${WALK}${RECORDS}${GRID}${FIND_NEIGHBOURS}${ROOM_TO_PASS}${ENCOUNTERS}${AVOID_NEIGHBOURS}
fn run(slot: i32) {
  if (!isTurn(slot, frame.turnMask)) { return; }
  if (agents[slot].id == 0 || agents[slot].way == Way_crossing) { return; }
  findNeighbours(slot);
  avoidNeighbours(slot);
}`,
    },
    {
      name: "queueAtLinks",
      over: "agents",
      isNeeded: () => roster.tables.hasCapacities,
      code: `${WALK}${RECORDS}${QUEUE_AT_LINKS}
fn run(slot: i32) { if (agents[slot].id != 0) { queueAtLink(slot); } }`,
    },
    {
      name: "moveAlongFloor",
      over: "agents",
      code: `${WALK}${RECORDS}${MOVE_ALONG_FLOOR}${CROSS_LINKS}${REPORT_ARRIVALS}${GRID}
fn run(slot: i32) {
  if (agents[slot].id == 0) { return; }
  if (frame.avoidance == 1) { leaveGrid(slot); }
  moveAlongFloor(slot);
  crossLink(slot);
  reportArrival(slot);
}`,
    },
  ];
  return passes.filter((pass) => pass !== false);
}
