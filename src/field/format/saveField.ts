import { completeLinks } from "../../bake/links.js";
import type { PlacedArea, Recipe } from "../../bake/plan/contents.js";
import type { Piece } from "../../bake/plan/piece.js";
import type { ProfileOptions } from "../../bake/profiles.js";
import { describe } from "../../mesh/checks.js";
import { completeArea } from "../../mesh/features/areas.js";
import { completeObstacles } from "../../mesh/features/shapes.js";
import { copyPoint } from "../../mesh/geometry.js";
import { NavError } from "../../mesh/navError.js";
import { checkWhole, NavField } from "../navField.js";
import { writeContainer } from "./container.js";
import { Tag } from "./saved.js";
import { jsonSection, wordsSection } from "./sections.js";
import { plainWarnings } from "./warnings.js";

const PIECE_ARRAYS = ["points", "corners", "twins", "heights"] as const;

/** What a field is made of, as the bytes of a file, which `loadField` and `loadFieldAsync` open. */
export function saveField(field: NavField): Uint8Array<ArrayBuffer> {
  if (!(field instanceof NavField)) {
    throw new NavError(
      `field must be a NavField, but it is ${describe(field)}. Bake one first, and await it if need be.`,
    );
  }
  checkWhole(field, "saveField");
  const { pieces, obstacles, areas, links } = field.bake.contents;
  const profiles = field.profiles.length > 0 ? field.profiles.map(plainProfile) : undefined;
  // Every object is made anew, so that the order of its keys does not depend on how the field came about.
  return writeContainer([
    jsonSection(Tag.recipe, { ...plainRecipe(field.bake.recipe), profiles }),
    jsonSection(Tag.pieces, pieces.map(plainPiece)),
    jsonSection(Tag.obstacles, completeObstacles(obstacles)),
    jsonSection(
      Tag.areas,
      areas.map((placed) => plainArea(placed, pieces)),
    ),
    jsonSection(Tag.links, completeLinks(links)),
    ...PIECE_ARRAYS.map((name) =>
      wordsSection(
        Tag[name],
        pieces.map((piece) => piece[name]),
      ),
    ),
    wordsSection(
      Tag.patches,
      areas.flatMap(({ patch }) => (patch ? [patch.triangles] : [])),
    ),
  ]);
}

function plainRecipe(recipe: Recipe): Recipe {
  const {
    origin,
    directness,
    memoryBudget,
    clearance,
    wallClearance,
    weldDistance,
    stepHeight,
    width,
    span,
    leanness,
  } = recipe;
  return {
    origin: copyPoint(origin),
    directness,
    memoryBudget,
    clearance,
    wallClearance,
    weldDistance,
    stepHeight,
    width,
    span,
    leanness,
  };
}

/** JSON has no Infinity, so it writes null for that. */
function plainProfile({ name, clearance, costs = {}, ignores }: ProfileOptions): ProfileOptions {
  const entries = Object.entries(costs).sort(([a], [b]) => (a < b ? -1 : 1));
  return { name, clearance, costs: Object.fromEntries(entries), ignores };
}

function plainPiece({ name, points, corners, tolerances, warnings }: Piece): object {
  const { weldDistance, stepHeight, overlapHeight } = tolerances;
  return {
    name,
    vertexCount: points.length / 2,
    triangleCount: corners.length / 3,
    tolerances: { weldDistance, stepHeight, overlapHeight },
    warnings: plainWarnings(warnings),
  };
}

function plainArea({ area, patch }: PlacedArea, pieces: readonly Piece[]): object {
  return {
    ...completeArea("area", area),
    patch: patch && { piece: pieces.indexOf(patch.piece), triangleCount: patch.triangles.length },
  };
}
