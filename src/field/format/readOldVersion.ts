import { type BakeOptions, completeBakeOptions, MOST_BYTES, MOST_DIRECTNESS } from "../../bake/bakeOptions.js";
import type { PlacedArea } from "../../bake/plan/contents.js";
import { type Piece, pieceOf } from "../../bake/plan/piece.js";
import { measure } from "../../bake/plan/style.js";
import { completeArea } from "../../mesh/features/areas.js";
import type { Floor } from "../../mesh/floor.js";
import type { Point } from "../../mesh/geometry.js";
import { formFloor } from "../../mesh/repair/assembleFloor.js";
import { tolerancesOf } from "../../mesh/repair/tolerances.js";
import { Words } from "../../mesh/words.js";
import { checkTriangles } from "./checkFloor.js";
import type { Sections } from "./container.js";
import { damaged, demand, isIn, within } from "./damage.js";
import { oldDefaultBudget, OldFacts, OldGround, OldPatch, OldTriangle } from "./oldLayout.js";
import { readRecipe } from "./readRecipe.js";
import type { Saved } from "./saved.js";
import { readArrays, readJson } from "./sections.js";
import { readWarnings } from "./warnings.js";

/** Leaves a version 1 field that was baked with a raised budget some room for obstacles. */
const HEADROOM = 1.25;

/** Takes what a field is made of out of the tables of version 1 or 2. Their kernel is of no use, and is not read. */
export function readOldVersion(sections: Sections): Saved {
  const { origin, floorCount } = readFacts(sections);
  // An obstacle that has cut the floor leaves a copy of it whole.
  const uncutCount = countOf(sections, "UTRI", OldTriangle.words);
  const [trianglesTag, groundsTag, count] =
    uncutCount > 0 ? ["UTRI", "UGRD", uncutCount] : ["TRIS", "GRND", floorCount];
  const { floor, sources } = within("its floor", () => readFloor(readTable(sections, trianglesTag), count, origin));
  const tolerances = within("its floor", () => tolerancesOf(floor));
  const piece = pieceOf(floor, { tolerances, warnings: readWarnings(readJson(sections, "WARN")) });
  const areas = within("its areas", () => readAreas(readTable(sections, groundsTag), piece, sources));

  const given = sections.has("BAKE") ? (readJson(sections, "BAKE") as BakeOptions) : inferOptions(sections, count);
  const { obstacles, links } = within("its bake options", () => completeBakeOptions(given));
  const { directness, clearance } = given;
  const memoryBudget = given.memoryBudget === oldDefaultBudget(count) ? undefined : given.memoryBudget;
  const recipe = { origin, directness, memoryBudget, clearance, wallClearance: 0, ...measure([piece]), leanness: 0 };
  return { contents: { pieces: [piece], obstacles, areas, links, profiles: [] }, recipe: readRecipe(recipe, [piece]) };
}

function readFacts(sections: Sections): { origin: Point; floorCount: number } {
  const facts = sections.get("FACT")!;
  if (facts.byteLength !== OldFacts.byteLength) throw damaged("section FACT has the wrong size");
  const [x, y, z] = [0, 1, 2].map((axis) => facts.getFloat64(OldFacts.origin + 8 * axis, true));
  const floorCount = facts.getUint32(OldFacts.floorCount, true);
  const count = countOf(sections, "TRIS", OldTriangle.words);
  if (!isIn(floorCount, 1, count)) throw damaged(`it claims ${floorCount} floor triangles out of ${count}`);
  return { origin: { x, y, z }, floorCount };
}

function countOf(sections: Sections, tag: string, recordWords: number): number {
  const count = (sections.get(tag)?.byteLength ?? 0) / (4 * recordWords);
  if (!Number.isInteger(count)) throw damaged(`section ${tag} ends within a record`);
  return count;
}

/** A table that is newer than the file is empty. */
function readTable(sections: Sections, tag: string): Words {
  return sections.has(tag) ? readArrays(sections, tag, [countOf(sections, tag, 1)])[0] : new Words(0);
}

/** `sources` gives the record for each triangle of the floor. */
function readFloor({ ints, floats }: Words, count: number, origin: Point): { floor: Floor; sources: Int32Array } {
  const points = new Float32Array(6 * count);
  const corners = new Int32Array(3 * count);
  const twins = new Int32Array(3 * count);
  const heights = new Float32Array(3 * count);
  for (let edge = 0; edge < corners.length; edge++) {
    const triangle = Math.floor(edge / 3);
    const at = triangle * OldTriangle.words;
    const side = edge % 3;
    const twin = ints[at + OldTriangle.twins + side];
    demand(twin === -1 || (twin >= 0 && twin % 4 < 3), "triangle", triangle, "has a twin that does not lead back");
    points[2 * edge] = floats[at + OldTriangle.points + 2 * side];
    points[2 * edge + 1] = floats[at + OldTriangle.points + 2 * side + 1];
    corners[edge] = edge;
    twins[edge] = twin < 0 ? -1 : twin - (twin >> 2);
    heights[edge] = floats[at + OldTriangle.heights + side];
  }
  checkTriangles({ points, corners, twins, heights });
  return formFloor({ points: new Float64Array(points), corners, twins, heights }, origin);
}

/** The outlines of the areas were not saved, so each kind of ground becomes one area that names its triangles. */
function readAreas({ floats }: Words, piece: Piece, sources: Int32Array): PlacedArea[] {
  if (floats.length === 0) return [];
  if (floats.length !== sources.length * OldGround.words) {
    throw damaged(`it has ${floats.length / OldGround.words} grounds for ${sources.length} floor triangles`);
  }
  const kinds = new Map<string, { cost: number; speedFactor: number; triangles: number[] }>();
  sources.forEach((source, triangle) => {
    const cost = floats[source * OldGround.words + OldGround.cost];
    const speedFactor = floats[source * OldGround.words + OldGround.speedFactor];
    if (cost === 1 && speedFactor === 1) return;
    const key = `${cost} ${speedFactor}`;
    if (!kinds.has(key)) kinds.set(key, { cost: asTyped(cost), speedFactor: asTyped(speedFactor), triangles: [] });
    kinds.get(key)!.triangles.push(triangle);
  });
  return [...kinds.values()].map((area, index) => ({
    area: completeArea(`areas[${index}]`, area),
    patch: { piece, triangles: Int32Array.from(area.triangles) },
  }));
}

/** The short decimal that a float32 was rounded from, if there is one. 0.01 would otherwise be out of range. */
function asTyped(value: number): number {
  const short = Number(value.toPrecision(6));
  return Math.fround(short) === value ? short : value;
}

/** A version 1 file does not state its bake options. Its damping gives the directness away, but not the rest. */
function inferOptions(sections: Sections, floorCount: number): BakeOptions {
  if (countOf(sections, "PTCH", OldPatch.words) === 0) throw damaged("its kernel has no patch");
  const { floats } = readTable(sections, "PTCH");
  const byteLength = [...sections.values()].reduce((sum, section) => sum + section.byteLength, 0);
  return {
    directness: Math.min(Number((floats[OldPatch.damping] * floats[OldPatch.width]).toPrecision(5)), MOST_DIRECTNESS),
    memoryBudget: Math.min(Math.max(oldDefaultBudget(floorCount), HEADROOM * byteLength), MOST_BYTES),
    clearance: 0,
  };
}
