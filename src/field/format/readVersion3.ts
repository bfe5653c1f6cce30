import { completeLinks } from "../../bake/links.js";
import type { PlacedArea } from "../../bake/plan/contents.js";
import type { Piece } from "../../bake/plan/piece.js";
import { readProfiles } from "../../bake/profiles.js";
import { checkOptions } from "../../mesh/checks.js";
import { completeAreas } from "../../mesh/features/areas.js";
import { completeObstacles } from "../../mesh/features/shapes.js";
import type { Sections } from "./container.js";
import { checkInteger, demand, isIn, within } from "./damage.js";
import { readPieces } from "./readPieces.js";
import { readRecipe } from "./readRecipe.js";
import { type Saved, Tag } from "./saved.js";
import { readArrays, readJson } from "./sections.js";

interface PatchHeading {
  readonly piece: number;
  readonly triangleCount: number;
}

export function readVersion3(sections: Sections): Saved {
  const pieces = readPieces(sections);
  const obstacles = within("its obstacles", () => completeObstacles(readJson(sections, Tag.obstacles)));
  const areas = within("its areas", () => readAreas(sections, pieces));
  const links = within("its links", () => completeLinks(readJson(sections, Tag.links)));
  const options = readJson(sections, Tag.recipe);
  const recipe = readRecipe(options, pieces);
  const shapes = areas.map(({ area }) => area);
  const profiles = within("its profiles", () => readProfiles((options as { profiles?: unknown }).profiles, shapes));
  return { contents: { pieces, obstacles, areas, links, profiles }, recipe };
}

function readAreas(sections: Sections, pieces: readonly Piece[]): PlacedArea[] {
  const list = readJson(sections, Tag.areas) as { patch: unknown }[];
  const areas = completeAreas(list);
  const headings = areas.map((area, i) =>
    "points" in area ? undefined : readHeading(`areas[${i}].patch`, list[i].patch, pieces),
  );
  const arrays = readArrays(
    sections,
    Tag.patches,
    headings.map((heading) => heading?.triangleCount ?? 0),
  );
  return headings.map((heading, i) => {
    if (!heading) return { area: areas[i], patch: heading };
    const [piece, triangles] = [pieces[heading.piece], arrays[i].ints];
    const isInOrder = triangles.every((triangle, at) =>
      isIn(triangle, (triangles[at - 1] ?? -1) + 1, piece.corners.length / 3),
    );
    demand(isInOrder, "area", i, "has triangles out of range or out of order");
    return { area: areas[i], patch: { piece, triangles } };
  });
}

function readHeading(label: string, given: unknown, pieces: readonly Piece[]): PatchHeading | null {
  if (given === null) return null;
  checkOptions(label, given);
  const { piece, triangleCount } = given as PatchHeading;
  checkInteger(`${label}.piece`, piece, 0, pieces.length - 1);
  checkInteger(`${label}.triangleCount`, triangleCount, 0, pieces[piece].corners.length / 3);
  return { piece, triangleCount };
}
