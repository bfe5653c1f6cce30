import {
  type FieldTables,
  FRONT_WORDS,
  Island,
  ISLAND_WORDS,
  PORTAL_WORDS,
  Slot,
  SLOT_WORDS,
  VERTEX_WORDS,
} from "../../kernel/tables.js";
import { Link, LINK_WORDS, Motion } from "../../kernel/terrainTables.js";
import { BOX_WORDS, TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { Words } from "../../mesh/words.js";
import { type Bake, blocksOf } from "../bake.js";
import { SKIN } from "../cell/bakeCell.js";
import { type Block, tileCountOf } from "../cell/block.js";
import { buildCrown } from "./crown.js";
import { planGates } from "./gates.js";
import { packIslands, surveyIslands } from "./islands.js";

export type Placements = ReadonlyMap<Block, { readonly base: number; readonly firstSlot: number }>;

/** The tables of a layer that hold for as long as its blocks stay where they are, whatever other layers do. */
export type OwnTables = Omit<FieldTables, "triangles" | "slots">;

/** It writes the layer's crown into the table, from word `crownAt` on. */
export function describeLayer(layer: Bake, placements: Placements, table: Words, crownAt: number): OwnTables {
  const survey = surveyIslands(layer);
  const { islands, terrains } = packIslands(survey);
  const roots = survey.parts.map((list) =>
    list.map(({ block, part }) => placements.get(block)!.base / BOX_WORDS + part.box),
  );
  const root = buildCrown(table, crownAt / BOX_WORDS, roots, islands);
  const { table: gates, gateCount, tolled } = planGates(layer);
  tolled.forEach((island, column) => (islands.ints[island * ISLAND_WORDS + Island.toll] = column + 1));
  return {
    origin: layer.recipe.origin,
    skin: SKIN * layer.lattice.resolution,
    damping: layer.style.damping,
    arrivalShift: layer.joint.arrivalShift,
    hasGrounds: survey.parts.some((list) => list.some(({ part }) => part.hasGrounds)),
    hasCapacities: layer.contents.links.some(({ capacity }) => capacity !== undefined),
    joint: new Words(layer.joint.words),
    links: packLinks(layer, placements),
    ...{ root, islands, terrains, gates, gateCount },
  };
}

export function packSlots(layer: Bake, placements: Placements, slotCount: number): Words {
  const slots = new Words(slotCount * SLOT_WORDS);
  slots.ints.fill(-1);
  let tile = 0;
  for (const block of blocksOf(layer)) {
    const { firstSlot } = placements.get(block)!;
    for (let slot = firstSlot; slot < firstSlot + tileCountOf(block); slot++, tile++) {
      slots.ints[slot * SLOT_WORDS + Slot.island] = layer.islandOfTile[tile];
      slots.ints[slot * SLOT_WORDS + Slot.front] = tile * FRONT_WORDS;
      slots.ints[slot * SLOT_WORDS + Slot.portals] = layer.joint.portalsAt + layer.firstPortals[tile] * PORTAL_WORDS;
    }
  }
  return slots;
}

function packLinks({ ways }: Bake, placements: Placements): Words {
  const links = new Words(ways.length * LINK_WORDS);
  const { ints, floats } = links;
  ways.forEach(({ link, source, ends, places, cost, length, next }, way) => {
    const at = way * LINK_WORDS;
    const { motion = "straight", duration = motion === "teleport" ? 0 : -1 } = link;
    [Link.entry, Link.exit].forEach((word, end) => {
      floats.set([places[end].x, places[end].y, places[end].z], at + word);
      if (ends === null) return;
      const { base } = placements.get(ends[end].block)!;
      ints[at + word + 3] = base / TRIANGLE_WORDS + ends[end].mooring.triangle;
      ints[at + Link.vertex] = base / VERTEX_WORDS + ends[end].mooring.vertex;
    });
    floats[at + Link.cost] = cost;
    floats[at + Link.duration] = duration;
    floats[at + Link.length] = length;
    floats[at + Link.capacity] = ends === null ? 0 : Math.min(link.capacity ?? 0, 2 ** 31);
    ints[at + Link.motion] = Motion[motion];
    ints[at + Link.source] = ends === null ? -1 : source;
    ints[at + Link.next] = next;
  });
  return links;
}
