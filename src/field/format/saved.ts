import type { Contents, Recipe } from "../../bake/plan/contents.js";

/** What a file of any version gives. It decides the whole field. */
export interface Saved {
  readonly contents: Contents;
  readonly recipe: Recipe;
}

/** The first five sections are JSON. The rest hold one array of 32-bit words for each piece, or for each patch. */
export const Tag = {
  recipe: "BAKE",
  pieces: "PIEC",
  obstacles: "OBST",
  areas: "AREA",
  links: "LINK",
  points: "PNTS",
  corners: "CRNR",
  twins: "TWIN",
  heights: "HGHT",
  patches: "PTCH",
} as const;
