import type { Layer } from "../../../crowd/state/layers.js";
import { Cell } from "../../../crowd/step/grid.js";
import { Words } from "../../../mesh/words.js";
import { constants } from "../wgsl.js";

const LAYER_WORDS = 4;

/** The head of `cells`, as `layerAt` reads it. A buffer of its own would take one of a stage's 8 bindings. */
export function packLayers(layers: readonly Layer[]): Int32Array {
  const { ints, floats } = new Words(LAYER_WORDS * layers.length);
  layers.forEach(({ group, bits, firstCell, largest }, i) => {
    ints.set([group, bits, LAYER_WORDS * layers.length + firstCell], LAYER_WORDS * i);
    floats[LAYER_WORDS * i + 3] = largest;
  });
  return ints;
}

/**
 * Mirrors crowd/step/grid.ts. A cell holds a chain in place of a sorted run, so it needs no pass of its own: `cells` has one
 * more than the slot of each cell's first agent, or 0.
 */
export const GRID = /* wgsl */ `
${constants({ Cell, LAYER_WORDS })}

struct Layer { group: i32, bits: u32, firstCell: i32, largest: f32 }

fn layerAt(index: i32) -> Layer {
  let at = LAYER_WORDS * index;
  return Layer(atomicLoad(&cells[at]), u32(atomicLoad(&cells[at + 1])), atomicLoad(&cells[at + 2]), bitcast<f32>(atomicLoad(&cells[at + 3])));
}

fn cellOf(layer: Layer, place: vec2i) -> i32 {
  let wrapped = place & vec2i((1 << layer.bits) - 1);
  return layer.firstCell + ((wrapped.y << layer.bits) | wrapped.x);
}

fn placeOf(layer: Layer, at: vec2f) -> vec2i { return vec2i(floor(at / max(Cell_radii * layer.largest, Cell_skins * frame.skin))); }

fn isSolid(slot: i32) -> bool { return agents[slot].radius > 0 && agents[slot].way != Way_crossing && !hasFlag(slot, AgentFlag_offFloor); }

fn heeds(slot: i32, other: i32) -> bool { return (agents[slot].avoidanceMask & agents[other].avoidanceGroup) != 0; }

fn enterGrid(slot: i32) {
  contacts[slot].cell = -1;
  if (!isSolid(slot)) { return; }
  let layer = layerAt(agents[slot].layer);
  contacts[slot].cell = cellOf(layer, placeOf(layer, positionOf(slot)));
  contacts[slot].next = atomicExchange(&cells[contacts[slot].cell], slot + 1) - 1;
}

fn leaveGrid(slot: i32) { if (contacts[slot].cell >= 0) { atomicStore(&cells[contacts[slot].cell], 0); } }
`;
