import type { NavLink } from "../bake/links.js";
import type { NavField } from "../field/navField.js";
import { takeLinkEnd } from "../steering/terrain.js";
import { Link, LINK_WORDS } from "../kernel/terrainTables.js";
import type { Point } from "../mesh/geometry.js";
import { toWorld } from "../mesh/nearestFloor.js";
import { Spot } from "../mesh/spot.js";
import { AGENT_INTS, AgentInt } from "./state/records.js";
import type { Roster } from "./state/roster.js";

/** One agent's way across one link. */
export interface LinkCrossing {
  /** One of `field.links`. */
  readonly link: NavLink;
  /** The link's ends on the floor, in the order in which this agent crosses. */
  readonly from: Point;
  readonly to: Point;
  /** With `manualLinks`, call this when the animation is over. The next update puts the agent at `to`. */
  finish(): void;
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

const spot = new Spot();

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
    const { field } = this.agent.crowd;
    const record = this.read(AgentInt.lastLink);
    const endOf = (end: number): Point => {
      takeLinkEnd(field.tables, record, end, spot);
      return toWorld(field.tables, spot);
    };
    const crossing: LinkCrossing = {
      link: field.links[field.tables.links.ints[record * LINK_WORDS + Link.source]],
      from: endOf(Link.entry),
      to: endOf(Link.exit),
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
