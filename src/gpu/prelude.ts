import { MOST_NEIGHBOURS } from "../crowd/step/grid.js";
import { AGENT_PARTS, withAgentParts } from "./agentParts.js";
import { INDEX_TABLES, LAYER } from "./layerRecord.js";
import { OUTBOX } from "./outbox.js";
import { AGENT_LAYOUT, GOAL_LAYOUT } from "./recordLayout.js";

export const WORKGROUP_SIZE = 64;

/** The words of the uniform `frame`. */
export const Frame = {
  /** Seconds in one sub-step, and in the whole update. */
  dt: 0,
  elapsed: 1,
  skin: 2,
  subStep: 3,
  agentEnd: 4,
  goalEnd: 5,
  /** How many triangles the table has room for. It bounds the loops that follow its records. */
  triangleEnd: 6,
  /** The number of items, for a pass that runs over neither agents nor goals. */
  itemEnd: 7,
  /** As in `Roster`. */
  heardOfMembers: 8,
  /** 1 if agents keep apart, and then the number of the grid's tiers. */
  avoidance: 9,
  tierCount: 10,
  /** As in `Tick`. */
  surveySpan: 11,
  turnMask: 12,
  turn: 13,
  /** 1 if the field has areas. */
  hasGrounds: 14,
  /** 1 while there are obstacles that the field does not hold yet. */
  hasBlockers: 15,
  /** The first slot whose checkpoint goes into this report. */
  sliceStart: 16,
  layerCount: 17,
  /** How many swaps of field there have been, and how many places the last one changed. */
  swapCount: 18,
  placeCount: 19,
  /** 1 while congestion makes any ground dearer. */
  hasTolls: 20,
  /** As in `Tick`. */
  cruiseSpan: 21,
  cruiseMask: 22,
  openLots: 23,
  /** The word of `cells` at which the queues at links begin. */
  queuesStart: 24,
} as const;
export const FRAME_WORDS = Object.keys(Frame).length;
const FRAME_REALS = ["dt", "elapsed", "skin", "surveySpan", "cruiseSpan"];

/** An agent's cell, the next agent in that cell, and its neighbours. */
export const CONTACTS_WORDS = 2 + MOST_NEIGHBOURS;

/** What a pass runs over. */
export type Range = "agents" | "goals" | "items";
const RANGE_ENDS: Record<Range, string> = { agents: "agentEnd", goals: "goalEnd", items: "itemEnd" };

/** A variable in group 0. */
export interface Binding {
  name: string;
  space: "uniform" | "storage, read" | "storage, read_write" | "texture";
  type: string;
}

/**
 * Makes a whole shader of `code`, which defines `fn run(slot: i32)`. The text holds no size or offset of a field, so
 * an engine compiles it once for all fields.
 * @param row The texels in a row of a texture.
 */
export function withPrelude(code: string, over: Range, bindings: readonly Binding[], row: number): string {
  const parts = [
    AGENT_LAYOUT.struct,
    ...AGENT_PARTS.map((members, part) => `struct Agent${part} { ${members.join(", ")} }`),
    GOAL_LAYOUT.struct,
    `struct Contacts { cell: i32, next: i32, neighbours: array<i32, ${MOST_NEIGHBOURS}> }`,
    frameStruct(),
    ...bindings.map(declare),
    `fn texelPlace(i: i32) -> vec2i { return vec2i(i & ${row - 1}, i >> ${Math.log2(row)}u); }`,
    ...["triangles", "index"].map((table) => tableReaders(table, `${table}Texture`, "i")),
    tableReaders("joint", "jointTexture", "layer.jointStart + i"),
    ...INDEX_TABLES.map((table) => tableReaders(table, "indexTexture", `layer.${table}Start + i`)),
    LAYER,
    OUTBOX,
    code,
    entryPoint(over, bindings),
  ];
  return withAgentParts(parts.join("\n"));
}

/** The queues at links lie behind the grid, since the pass that moves agents has no binding left for them. */
export function withSharedCells(code: string): string {
  return code.replaceAll("linkQueues[", "cells[frame.queuesStart + ");
}

function frameStruct(): string {
  const members = Object.keys(Frame).map((name) => `${name}: ${FRAME_REALS.includes(name) ? "f32" : "i32"}`);
  return `struct Frame { ${members.join(", ")} }`;
}

function declare({ name, space, type }: Binding, index: number): string {
  return `@group(0) @binding(${index}) var${space === "texture" ? "" : `<${space}>`} ${name}: ${type};`;
}

function tableReaders(table: string, texture: string, texel: string): string {
  return /* wgsl */ `
fn ${table}Texel(i: i32) -> vec4<i32> { return textureLoad(${texture}, texelPlace(${texel}), 0); }
fn ${table}Word(i: i32) -> i32 { return ${table}Texel(i >> 2u)[i & 3]; }`;
}

/** An automatic layout drops a binding that the shader never names, so the entry point names them all. */
function entryPoint(over: Range, bindings: readonly Binding[]): string {
  return /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) invocation: vec3<u32>) {
  ${bindings.map(({ name, space }) => `_ = ${space === "texture" ? "" : "&"}${name};`).join("\n  ")}
  let slot = i32(invocation.x);
  if (slot < frame.${RANGE_ENDS[over]}) {
    enterLayer(${over === "items" ? "0" : `${over}[slot].layer`});
    run(slot);
  }
}`;
}
