import { layerAt } from "../bake/bake.js";
import type { NavLink } from "../bake/links.js";
import type { NavField } from "../field/navField.js";
import type { Point } from "../mesh/geometry.js";
import { AGENT_INTS, AgentInt } from "./state/records.js";
import type { Roster } from "./state/roster.js";

/** One agent's way across one link. */
export interface LinkCrossing {
  /** One of `field.links`, unless it has been removed or changed since. */
  readonly link: NavLink;
  /** The link's ends on the floor, in the order in which this agent crosses. */
  readonly from: Point;
  readonly to: Point;
  /** With `manualLinks`, call this when the animation is over. The next update puts the agent at `to`. */
  finish(): void;
}

/** @internal The way across a link that an agent entered, by its record after so many swaps of field. */
export function describeWay(
  { field, roster }: { readonly roster: Roster; readonly field: NavField },
  slot: number,
  record: number,
  swaps: number,
): Omit<LinkCrossing, "finish"> {
  const layer = roster.agents.ints[slot * AGENT_INTS + AgentInt.layer];
  const gone = roster.linkLog.findGone(layer, record, swaps);
  const { link } = gone ?? field.bake.ways[record];
  const { places } = gone ?? layerAt(field.bake, layer).ways[record];
  const { origin } = roster.tables;
  const [from, to] = places.map(({ x, y, z }) => ({ x: x + origin.x, y: y + origin.y, z: z + origin.z }));
  return { link, from, to };
}

/** What a watch needs of its agent. */
interface Crosser<Agent> {
  readonly crowd: { readonly roster: Roster; readonly field: NavField };
  readonly slot: number;
  readonly isRemoved: boolean;
  readonly manualLinks: boolean;
  readonly steerOnly: boolean;
  readonly position: Point;
  readonly onEnterLink: ((agent: Agent, crossing: LinkCrossing) => void) | null;
  readonly onLeaveLink: ((agent: Agent, crossing: LinkCrossing) => void) | null;
  setBodyPosition(point: Point): void;
}

/**
 * Tells the game when an agent enters and leaves links. The step counts each of those as a *turn*, and takes none
 * beyond the *gate*. So however late a GPU reports, no event is lost.
 */
export class LinkWatch<Agent extends Crosser<Agent>> {
  crossing: LinkCrossing | null = null;
  private heardTurns = 0;
  private isFinished = false;

  constructor(private readonly agent: Agent) {}

  get hasNews(): boolean {
    return !this.agent.isRemoved && this.read(AgentInt.linkTurns) > this.heardTurns;
  }

  /** Announces one turn. */
  announce(): void {
    const { agent, crossing } = this;
    this.heardTurns++;
    this.isFinished = false;
    this.crossing = crossing === null ? this.describeCrossing() : null;
    this.setGate();
    if (crossing === null) return agent.onEnterLink?.(agent, this.crossing!);
    if (agent.steerOnly) agent.setBodyPosition(agent.position);
    agent.onLeaveLink?.(agent, crossing);
  }

  setGate(): void {
    const { agent, crossing } = this;
    const turns = (crossing === null ? 2 : 1) - Number(agent.manualLinks && !this.isFinished);
    agent.crowd.roster.setInt(agent.slot, AgentInt.linkGate, this.heardTurns + turns);
  }

  private describeCrossing(): LinkCrossing {
    const { crowd, slot } = this.agent;
    const crossing: LinkCrossing = {
      ...describeWay(crowd, slot, this.read(AgentInt.lastLink), this.read(AgentInt.linkSwaps)),
      finish: () => {
        if (this.crossing !== crossing || this.agent.isRemoved) return;
        this.isFinished = true;
        this.setGate();
      },
    };
    return crossing;
  }

  private read(field: number): number {
    return this.agent.crowd.roster.agents.ints[this.agent.slot * AGENT_INTS + field];
  }
}
