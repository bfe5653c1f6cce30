import { AGENT_SETTINGS, AgentInt, AgentReal, GOAL_SETTINGS, GoalInt, GoalReal } from "../crowd/state/records.js";

type Fields = Readonly<Record<string, number>>;

/** A record as the GPU holds it: its reals as float32, and then its integers. */
export class RecordLayout {
  readonly words: number;
  /** The name of each word, its WGSL declaration, and that of the whole. */
  readonly fields: readonly string[];
  readonly members: readonly string[];
  readonly struct: string;
  /** The names of the fields that the game writes. */
  readonly settings: readonly string[];
  /** The places of the fields that the step writes. */
  readonly steppedReals: readonly number[];
  readonly steppedInts: readonly number[];

  constructor(
    readonly name: string,
    reals: Fields,
    ints: Fields,
    settings: { reals: readonly string[]; ints: readonly string[] },
  ) {
    this.fields = [...inOrder(reals), ...inOrder(ints)];
    this.members = this.fields.map((key) => `${key}: ${key in reals ? "f32" : "i32"}`);
    this.words = this.fields.length;
    this.struct = `struct ${name} { ${this.members.join(", ")} }`;
    this.settings = [...settings.reals, ...settings.ints];
    this.steppedReals = placesExcept(reals, settings.reals);
    this.steppedInts = placesExcept(ints, settings.ints);
  }
}

/** WGSL that copies some fields from one record to another. */
export function copyFields(fields: readonly string[], to: string, from: string): string {
  return fields.map((field) => `${to}.${field} = ${from}.${field};`).join("");
}

function inOrder(fields: Fields): string[] {
  return Object.keys(fields).sort((a, b) => fields[a] - fields[b]);
}

function placesExcept(fields: Fields, names: readonly string[]): number[] {
  return inOrder(fields).flatMap((key) => (names.includes(key) ? [] : [fields[key]]));
}

export const AGENT_LAYOUT = new RecordLayout("Agent", AgentReal, AgentInt, AGENT_SETTINGS);
export const GOAL_LAYOUT = new RecordLayout("Goal", GoalReal, GoalInt, GOAL_SETTINGS);
