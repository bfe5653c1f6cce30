import type { Crowd } from "../../crowd/crowd.js";
import type { Goal } from "../../crowd/goal.js";
import type { TargetSource } from "../../crowd/targetSources.js";
import type { Point } from "../../mesh/geometry.js";

/** One target that members share. It has a goal on each layer that any of them is on, and all have one leg. */
export class GoalSet {
  target: Point | TargetSource | null = null;
  private readonly goals: Goal[];

  constructor(
    private readonly crowd: Crowd,
    layer: number,
  ) {
    this.goals = [crowd.addGoal(layer)];
  }

  goalOn(layer: number): Goal {
    let goal = this.goals.find((each) => each.layer === layer);
    if (goal === undefined) {
      this.goals.push((goal = this.crowd.addGoal(layer)));
      goal.watch(this.target);
      goal.beginLeg(this.goals[0].leg);
    }
    return goal;
  }

  watch(target: Point | TargetSource | null): void {
    for (const goal of this.goals) {
      if (target === null) goal.clear();
      else goal.watch(target);
    }
    this.target = target;
  }

  isAt(point: Point): boolean {
    return this.goals[0].isAt(point);
  }

  beginLeg(): void {
    const leg = this.crowd.roster.nextSerial();
    for (const goal of this.goals) goal.beginLeg(leg);
  }

  dispose(): void {
    for (const goal of this.goals) goal.dispose();
  }
}
