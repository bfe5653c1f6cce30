import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Tunable } from "../../crowd/tunable.js";
import { checkPositive } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import { Style, STYLE_WORDS } from "./swarmMembers.js";
import type { SwarmMesh } from "./swarmMesh.js";

export interface PlayOptions {
  /** What follows the clip: back to idle or walk, its last pose for good, or the member's removal. Default "resume". */
  after?: "resume" | "hold" | "remove";
}

/** The side of a swarm's member that is seen. */
export abstract class DrawnMember extends Tunable {
  abstract readonly index: number;
  abstract readonly isRemoved: boolean;

  abstract remove(): void;

  /** Multiplies the model's colours. Each channel is from 0 to 1, and is kept to 8 bits. It is copied. Default white. */
  get color(): Color3 {
    const bits = ~this.drawing.members.styles.ints[STYLE_WORDS * this.index + Style.color];
    return Color3.FromInts(bits & 255, (bits >> 8) & 255, (bits >> 16) & 255);
  }

  set color(color: Color3) {
    const channels = [color?.b, color?.g, color?.r];
    if (!channels.every((channel) => channel >= 0 && channel <= 1)) {
      throw new NavError(`color must be a Color3 with r, g and b from 0 to 1, but it is ${color}.`);
    }
    const bits = channels.reduce((sum, channel) => (sum << 8) | Math.round(255 * channel), 255);
    this.drawing.restyle(this.index).ints[STYLE_WORDS * this.index + Style.color] = ~bits;
  }

  /** Multiplies the model's size, about its feet, and its stride. It leaves `radius` alone. Default 1. */
  get scale(): number {
    return this.drawing.members.styles.floats[STYLE_WORDS * this.index + Style.scale] || 1;
  }

  set scale(scale: number) {
    checkPositive("scale", scale);
    this.drawing.restyle(this.index).floats[STYLE_WORDS * this.index + Style.scale] = scale;
    this.noteScale(scale);
  }

  /**
   * Plays one of the swarm's `clips` once, in the crowd's time. It resolves to true when the clip has ended, or to false
   * when another clip or a removal cuts it short. A clip that ends in removal gives way to no other.
   */
  playAsync(clip: string, { after = "resume" }: PlayOptions = {}): Promise<boolean> {
    const { drawing } = this;
    checkAmong("The clip", clip, [...(drawing.character?.clips.keys() ?? [])]);
    checkAmong("after", after, ["resume", "hold", "remove"]);
    return (
      drawing.culled?.plays.startAsync(this, clip, after) ??
      drawing.loadAsync().then((culled) => culled?.plays.startAsync(this, clip, after) ?? false)
    );
  }

  /** @internal It throws if the member has been removed. */
  protected abstract get drawing(): SwarmMesh;

  /** @internal Call when the member's own scale changes, so that `pickAsync` finds it at its size. */
  protected abstract noteScale(scale: number): void;
}

function checkAmong(name: string, value: string, choices: string[]): void {
  if (choices.includes(value)) return;
  throw new NavError(`${name} must be one of ${JSON.stringify(choices)}, but it is ${JSON.stringify(value)}.`);
}
