import { AGENT_INTS, AGENT_REALS, AgentInt, AgentReal } from "../state/records.js";
import type { Roster } from "../state/roster.js";
import { type Question, type Ray, Shape } from "./question.js";

/** Up to this limit, the nearest are kept in order as they are found. Beyond it, all are found and then sorted. */
export const MOST_RANKED = 16;

interface Hit {
  slot: number;
  id: number;
  range: number;
}

/** The members that answer one question. Both back ends offer it their candidates, so both apply the same test. */
export class Answer {
  private readonly hits: Hit[] = [];
  /** The question's point from the field's origin, and the range beyond which nobody counts. */
  readonly x: number = 0;
  readonly y: number = 0;
  readonly z: number = 0;
  private reach = 0;
  private range = NaN;

  constructor(
    private readonly roster: Roster,
    readonly question: Question,
  ) {
    if (question.shape === Shape.one) return;
    const { origin } = roster.tables;
    this.x = question.x - origin.x;
    this.y = question.y - origin.y;
    this.z = question.z - origin.z;
    this.reach = question.reach;
  }

  offer(slot: number): void {
    const { question, hits } = this;
    const { reals, ints } = this.roster.agents;
    if (question.shape === Shape.one || ints[slot * AGENT_INTS + AgentInt.swarm] !== question.swarm) return;
    const real = slot * AGENT_REALS;
    const x = reals[real + AgentReal.x] - this.x;
    const y = reals[real + AgentReal.y] - this.y;
    const z = reals[real + AgentReal.z] - this.z;
    if (question.shape === Shape.ball) this.range = Math.sqrt(x * x + y * y + z * z);
    else this.meet(question, real);
    if (!(this.range <= this.reach)) return;
    let i = hits.push({ slot, id: ints[slot * AGENT_INTS + AgentInt.id], range: this.range }) - 1;
    if (question.limit > MOST_RANKED) return;
    for (; i > 0 && byRange(hits[i], hits[i - 1]) < 0; i--) [hits[i], hits[i - 1]] = [hits[i - 1], hits[i]];
    if (hits.length > question.limit) hits.pop();
    if (hits.length === question.limit) this.reach = hits[hits.length - 1].range;
  }

  /** The slots of those that are still there, nearest first. */
  slots(): number[] {
    const present = this.hits.filter(({ slot, id }) => this.roster.idOf(slot) === id).sort(byRange);
    return present.slice(0, this.question.limit).map(({ slot }) => slot);
  }

  /** Sets `range` to how far along the ray it enters a member's cylinder, or to NaN. */
  private meet({ along, body }: Ray, real: number): void {
    const { reals } = this.roster.agents;
    const scale = reals[real + AgentReal.scale];
    const x = reals[real + AgentReal.x] - this.x;
    const z = reals[real + AgentReal.z] - this.z;
    const bottom = reals[real + AgentReal.y] - this.y + scale * body.bottom;
    const top = reals[real + AgentReal.y] - this.y + scale * body.top;
    // A ray that is exactly level or upright is tilted by nothing that matters, so that one formula serves.
    const alongX = along.x || 1e-30;
    const alongY = along.y || 1e-30;
    const flat = Math.sqrt(alongX * alongX + along.z * along.z);
    const nearest = (x * alongX + z * along.z) / (flat * flat);
    const miss = (x * along.z - z * alongX) / flat;
    const half = Math.sqrt((scale * body.radius) ** 2 - miss * miss) / flat;
    const entry = Math.max(nearest - half, Math.min(bottom / alongY, top / alongY), 0);
    this.range = entry <= Math.min(nearest + half, Math.max(bottom / alongY, top / alongY)) ? entry : NaN;
  }
}

/** Ties go to the lower slot. */
function byRange(a: Hit, b: Hit): number {
  return a.range - b.range || a.slot - b.slot;
}
