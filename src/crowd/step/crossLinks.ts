import { Way } from "../../steering/course.js";
import { takeLinkEnd } from "../../steering/terrain.js";
import { Link, LINK_WORDS, Motion } from "../../kernel/terrainTables.js";
import { Spot } from "../../mesh/spot.js";
import { AGENT_INTS, AGENT_REALS, AgentInt, AgentMode, AgentReal, News } from "../state/records.js";
import { type LinkQueues, mayTurn } from "./queueAtLinks.js";
import type { Roster } from "../state/roster.js";
import type { Slots } from "./slots.js";
import type { Tick } from "./tick.js";

/** A jump rises above the straight line by this share of its length. */
export const JUMP_HEIGHT = 0.25;

const entry = new Spot();
const exit = new Spot();

/** Puts on its link each agent that has reached one, and moves those that are on one. */
export function crossLinks(roster: Roster, { slots, count }: Slots, queues: LinkQueues, tick: Tick): void {
  const { ints } = roster.agents;
  if (roster.tables.links.ints.length === 0) return;
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const int = slot * AGENT_INTS;
    const way = ints[int + AgentInt.way];
    if (way === Way.link && queues.admits(roster, slot)) enterLink(roster, slot);
    else if (way === Way.crossing) moveAlongLink(roster, slot, tick);
  }
}

function enterLink(roster: Roster, slot: number): void {
  const { reals, ints } = roster.agents;
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  ints[int + AgentInt.way] = Way.crossing;
  ints[int + AgentInt.lastLink] = ints[int + AgentInt.link];
  ints[int + AgentInt.linkSwaps] = roster.linkLog.swapCount;
  ints[int + AgentInt.linkTurns]++;
  reals[real + AgentReal.crossed] = 0;
  roster.noteNews(slot, News.entry);
}

function moveAlongLink(roster: Roster, slot: number, { dt }: Tick): void {
  const { reals, ints } = roster.agents;
  const tables = roster.tablesOf(slot);
  const real = slot * AGENT_REALS;
  const int = slot * AGENT_INTS;
  reals[real + AgentReal.velocityX] = reals[real + AgentReal.velocityZ] = 0;
  if (!mayTurn(ints, int)) return;
  const link = ints[int + AgentInt.lastLink];
  takeLinkEnd(tables, link, Link.entry, entry);
  takeLinkEnd(tables, link, Link.exit, exit);
  const motion = tables.links.ints[link * LINK_WORDS + Link.motion];
  const isManual = (ints[int + AgentInt.modes] & AgentMode.manualLinks) !== 0;
  const duration = isManual ? 0 : tables.links.floats[link * LINK_WORDS + Link.duration];
  const length = Math.sqrt((exit.x - entry.x) ** 2 + (exit.y - entry.y) ** 2 + (exit.z - entry.z) ** 2);
  const arc = motion === Motion.jump ? 4 * JUMP_HEIGHT * length : 0;
  const before = reals[real + AgentReal.crossed];
  const maxSpeed = reals[real + AgentReal.maxSpeed];

  const toX = exit.x - reals[real + AgentReal.x];
  const toY = exit.y - reals[real + AgentReal.y] + arc * before * (1 - before);
  const toZ = exit.z - reals[real + AgentReal.z];
  // The share of what is left that this step covers.
  const left = duration < 0 ? Math.sqrt(toX * toX + toY * toY + toZ * toZ) : duration * (1 - before);
  const step = duration < 0 ? maxSpeed * dt : dt;
  const share = step >= left ? 1 : step / left;
  const after = (reals[real + AgentReal.crossed] = before + share * (1 - before));
  if (motion === Motion.teleport && share < 1) return;

  const pace = motion === Motion.teleport || duration === 0 ? 0 : share / dt;
  const stride = Math.min(pace, maxSpeed / Math.max(Math.sqrt(toX * toX + toZ * toZ), 1e-30));
  reals[real + AgentReal.velocityX] = pace * toX;
  reals[real + AgentReal.velocityZ] = pace * toZ;
  reals[real + AgentReal.strideX] = stride * toX;
  reals[real + AgentReal.strideZ] = stride * toZ;
  reals[real + AgentReal.x] = exit.x - (1 - share) * toX;
  reals[real + AgentReal.y] = exit.y - (1 - share) * toY + arc * after * (1 - after);
  reals[real + AgentReal.z] = exit.z - (1 - share) * toZ;
  if (share < 1) return;
  ints[int + AgentInt.triangle] = exit.triangle;
  ints[int + AgentInt.way] = Way.none;
  ints[int + AgentInt.guide] = -1;
  ints[int + AgentInt.linkTurns]++;
  reals[real + AgentReal.searchLeft] = 0;
  roster.noteNews(slot, News.exit);
}
