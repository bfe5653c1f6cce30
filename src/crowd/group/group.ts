import { checkOptions, describe } from "../../mesh/checks.js";
import type { Point } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import type { Agent } from "../agent.js";
import type { Crowd } from "../crowd.js";
import { Deployment, Post } from "./deployment.js";
import { chooseFormation, copyVector, type GroupOptions } from "./formation.js";
import { directionOf, groundGap } from "./frame.js";

/** @internal What a group goes to. */
export interface GroupTarget {
  /** Where it is now, or undefined once it has gone. */
  locate(): Point | undefined;
  /** The agent that it is, if any. */
  readonly agent: Agent | null;
}

/** Agents or behaviors that `sendGroup` has sent somewhere together. */
export class Group<Member extends { target: unknown } = Agent> {
  /** Called once, at the end of the update in which all members have settled, and again after the target has moved on. */
  onSettle: ((group: this) => void) | null = null;
  private readonly deployment: Deployment;
  private readonly memberAt = new Map<Post, Member>();
  /** Where the formation stood when the group last reported, until it has set out again. */
  private reportedAt: Point | null = null;
  private wasSettled = false;

  /** @internal */
  constructor(
    members: readonly Member[],
    agentOf: (member: Member) => Agent,
    private readonly target: GroupTarget,
    options: GroupOptions,
  ) {
    const agents = checkMembers(members, agentOf, target.agent);
    checkOptions("The group's options", options);
    const formation = chooseFormation(
      options,
      agents.map(({ radius }) => radius),
      target.agent !== null,
    );
    const facing =
      options.facing === undefined ? null : directionOf({ x: 0, z: 0 }, copyVector("facing", options.facing));
    if (facing === null && options.facing !== undefined)
      throw new NavError("facing must be a direction, but its x and z are 0.");
    const place = target.locate();
    if (place === undefined)
      throw new NavError("The group's target is nowhere: it has been removed, or is not attached.");
    const posts = agents.map((agent, i) => new Post(agent, formation.offsets[i]));
    this.deployment = new Deployment(posts, formation, facing, target.agent, place);
    posts.forEach((post, i) => {
      this.memberAt.set(post, members[i]);
      members[i].target = post.place;
      post.agent.onSettled = () => this.report();
    });
    groupsOf(agents[0].crowd as Crowd).add(this);
  }

  /** A new list of the members, less those that have been removed or given another target. A member's `target` is its place. */
  get members(): Member[] {
    return this.presentPosts().map((post) => this.memberAt.get(post)!);
  }

  /** Whether it has members, and each of them `isSettled`. */
  get isSettled(): boolean {
    const { posts } = this.deployment;
    return posts.every((post) => post.agent.isSettled || !this.holds(post)) && posts.some((post) => this.holds(post));
  }

  /** A copy of the unit direction in which the formation faces: y is 0. */
  get facing(): Point {
    const { x, z } = this.deployment.frame.facing;
    return { x, y: 0, z };
  }

  /** @internal Returns false once it has no members. */
  update(elapsed: number): boolean {
    const { deployment, reportedAt, wasSettled } = this;
    if (!deployment.posts.every((post) => this.holds(post))) deployment.posts = this.presentPosts();
    if (deployment.posts.length === 0) return false;
    deployment.follow(this.target.locate() ?? deployment.frame.origin, elapsed);
    this.wasSettled = this.isSettled;
    const { origin } = deployment.frame;
    const hasMoved =
      reportedAt !== null && Math.hypot(groundGap(origin, reportedAt), origin.y - reportedAt.y) > deployment.slack;
    if (hasMoved && !this.wasSettled) this.reportedAt = null;
    // No member's event comes if the last that walked has left. The wait lets one that does come be heard first.
    if (wasSettled) this.report();
    return true;
  }

  /** @internal */
  protected announce(): void {
    this.onSettle?.(this);
  }

  private report(): void {
    if (this.reportedAt !== null || !this.isSettled) return;
    this.reportedAt = this.deployment.frame.origin;
    this.announce();
  }

  private holds(post: Post): boolean {
    return !post.agent.isRemoved && this.memberAt.get(post)!.target === post.place;
  }

  private presentPosts(): Post[] {
    return this.deployment.posts.filter((post) => this.holds(post));
  }
}

function checkMembers<Member>(
  members: readonly Member[],
  agentOf: (member: Member) => Agent,
  leader: Agent | null,
): Agent[] {
  if (!Array.isArray(members))
    throw new NavError(`A group's members must be an array, but they are ${describe(members)}.`);
  if (members.length === 0) throw new NavError("A group needs at least one member.");
  const agents = Array.from(members, agentOf);
  if (new Set(agents).size < agents.length) throw new NavError("A member of the group is listed twice.");
  if (agents.includes(leader!))
    throw new NavError("A group's target cannot be one of its members. Leave it out of the list.");
  if (agents.some(({ crowd }) => crowd !== agents[0].crowd))
    throw new NavError("A group's members must be of one crowd.");
  return agents;
}

type Updated = Pick<Group, "update">;

const groupsByCrowd = new WeakMap<Crowd, Set<Updated>>();

/** The groups that are updated after each of a crowd's steps. The crowd knows nothing of them, so that it ships without them. */
function groupsOf(crowd: Crowd): Set<Updated> {
  const known = groupsByCrowd.get(crowd);
  if (known !== undefined) return known;
  const groups = new Set<Updated>();
  const { onStepped } = crowd;
  crowd.onStepped = (elapsed) => {
    onStepped?.(elapsed);
    for (const group of groups) if (!group.update(elapsed)) groups.delete(group);
  };
  groupsByCrowd.set(crowd, groups);
  return groups;
}
