import { type FieldTables, Patch } from "../../kernel/tables.js";
import type { UncutFloor } from "../../mesh/features/uncutFloor.js";
import { skinOf } from "../../mesh/measures.js";
import { TRIANGLE_WORDS } from "../../mesh/meshTables.js";
import { NavError } from "../../mesh/navError.js";
import type { NavWarning } from "../../mesh/navWarning.js";
import {
  type BakeOptions,
  completeBakeOptions,
  defaultBudget,
  MOST_BYTES,
  MOST_DIRECTNESS,
} from "../../bake/bakeOptions.js";
import { type Recipe, tableBytes } from "../navField.js";
import { checkBoxes } from "./checkBoxes.js";
import { checkTriangles } from "./checkMeshes.js";
import { checkGrounds, checkLinkSources } from "./checkTerrain.js";
import type { Sections } from "./container.js";
import { damaged, faultOf } from "./damage.js";
import { readJson, readTable } from "./readSections.js";
import { RECIPE_TAG, UNCUT_SECTIONS } from "./sections.js";

/** Leaves a version 1 field that was baked with a raised budget some room for obstacles. */
const HEADROOM = 1.25;

/** Reads and checks what a file holds beside its tables, which must be sound. */
export function readRecipe(sections: Sections, tables: FieldTables, warnings: readonly NavWarning[]): Recipe {
  const given = sections.has(RECIPE_TAG) ? (readJson(sections, RECIPE_TAG) as BakeOptions) : inferOptions(tables);
  const { directness, memoryBudget, clearance, obstacles, links } = within("its bake options", () =>
    completeBakeOptions(given),
  );
  if (given.directness === undefined || memoryBudget === undefined || clearance === undefined) {
    throw damaged("its bake options are incomplete");
  }
  checkLinkSources(tables, links);
  const uncut = readUncut(sections, tables);
  return { warnings, obstacles, links, directness, budget: memoryBudget, clearance, uncut };
}

/** A version 1 file does not state its bake options. Its damping gives the directness away, but not the rest. */
function inferOptions(tables: FieldTables): BakeOptions {
  const { floats } = tables.patches;
  return {
    directness: Math.min(Number((floats[Patch.damping] * floats[Patch.width]).toPrecision(5)), MOST_DIRECTNESS),
    memoryBudget: Math.min(Math.max(defaultBudget(tables.floorCount), HEADROOM * tableBytes(tables)), MOST_BYTES),
    clearance: 0,
  };
}

function readUncut(sections: Sections, { origin }: FieldTables): UncutFloor | null {
  const { triangles, boxes, islands, grounds } = UNCUT_SECTIONS;
  const tables = {
    triangles: readTable(sections, triangles),
    boxes: readTable(sections, boxes),
    islands: readTable(sections, islands),
    grounds: readTable(sections, grounds),
  };
  if (Object.values(tables).every(({ ints }) => ints.length === 0)) return null;
  const coordinates = tables.triangles.floats.filter((_, word) => word % TRIANGLE_WORDS < 6);
  const skin = skinOf({ points: Float64Array.from(coordinates), corners: new Int32Array(0), twins: new Int32Array(0) });
  const uncut = { ...tables, origin, skin, floorCount: tables.triangles.ints.length / TRIANGLE_WORDS };
  within("its uncut floor", () => {
    checkTriangles(uncut);
    checkBoxes(uncut);
    checkGrounds(uncut.grounds, uncut.floorCount);
  });
  return uncut;
}

/** Runs checks that were written for something else, and tells where in the file their fault is. */
function within<Result>(part: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof NavError ? damaged(`in ${part}, ${faultOf(error)}`) : error;
  }
}
