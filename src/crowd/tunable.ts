import { type AgentParameters, type AllParameters, checkParameter } from "./parameters.js";

/** The parameters of an agent, as properties that can be set at any time. */
export abstract class Tunable implements AgentParameters {
  get radius(): number {
    return this.readParameter("radius");
  }

  set radius(value: number) {
    this.tune("radius", value);
  }

  get maxSpeed(): number {
    return this.readParameter("maxSpeed");
  }

  set maxSpeed(value: number) {
    this.tune("maxSpeed", value);
  }

  get maxAcceleration(): number {
    return this.readParameter("maxAcceleration");
  }

  set maxAcceleration(value: number) {
    this.tune("maxAcceleration", value);
  }

  get reachRadius(): number {
    return this.readParameter("reachRadius");
  }

  set reachRadius(value: number) {
    this.tune("reachRadius", value);
  }

  get priority(): number {
    return this.readParameter("priority");
  }

  set priority(value: number) {
    this.tune("priority", value);
  }

  get immovable(): boolean {
    return this.readParameter("immovable") === 1;
  }

  set immovable(value: boolean) {
    this.tune("immovable", value);
  }

  /** It reads as a signed integer, like the result of a bitwise operator. */
  get avoidanceGroup(): number {
    return this.readParameter("avoidanceGroup") | 0;
  }

  set avoidanceGroup(value: number) {
    this.tune("avoidanceGroup", value);
  }

  /** It reads as a signed integer, like the result of a bitwise operator. */
  get avoidanceMask(): number {
    return this.readParameter("avoidanceMask") | 0;
  }

  set avoidanceMask(value: number) {
    this.tune("avoidanceMask", value);
  }

  /** @internal A boolean reads as 1 or 0. */
  protected abstract readParameter(name: keyof AgentParameters): number;

  /** @internal The value has been checked. */
  protected abstract writeParameter<Name extends keyof AgentParameters>(name: Name, value: AllParameters[Name]): void;

  private tune<Name extends keyof AgentParameters>(name: Name, value: AllParameters[Name]): void {
    checkParameter(name, value);
    this.writeParameter(name, value);
  }
}
