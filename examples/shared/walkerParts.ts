import { Shapes, type Triple } from "./shapes.js";

export type Part = "hips" | "head" | `${"left" | "right"}${"Arm" | "Thigh" | "Shin"}`;

export interface Costume {
  readonly skin: string;
  readonly shirt: string;
  readonly hat: "straw" | "helmet" | "horns";
}

const DARK = "#231a2e";
const STEEL = "#cdd6e4";

/** Where each part turns, in metres, on a character who stands on the origin and faces +Z. Parents come first. */
export const JOINTS: Record<Part, { parent?: Part; at: Triple }> = {
  hips: { at: [0, 0.8, 0] },
  head: { parent: "hips", at: [0, 1.4, 0] },
  leftArm: { parent: "hips", at: [-0.39, 1.32, 0] },
  rightArm: { parent: "hips", at: [0.39, 1.32, 0] },
  leftThigh: { parent: "hips", at: [-0.15, 0.8, 0] },
  rightThigh: { parent: "hips", at: [0.15, 0.8, 0] },
  leftShin: { parent: "leftThigh", at: [-0.15, 0.42, 0] },
  rightShin: { parent: "rightThigh", at: [0.15, 0.42, 0] },
};

export function buildParts({ skin, shirt, hat }: Costume): Record<Part, Shapes> {
  const parts = Object.fromEntries(Object.keys(JOINTS).map((name) => [name, new Shapes()])) as Record<Part, Shapes>;
  const { hips, head } = parts;
  hips.box([0, 0.74, 0], [0.58, 0.66, 0.38], shirt);
  hips.box([0, 0.84, 0], [0.61, 0.1, 0.41], "#6b4226");
  head.ball([0, 1.38, 0], 0.3, 0.54, skin, 8);
  for (const side of ["left", "right"] as const) {
    const sign = side === "left" ? -1 : 1;
    head.box([sign * 0.1, 1.6, 0.26], [0.07, 0.1, 0.06], DARK);
    parts[`${side}Arm`].box([sign * 0.39, 0.95, 0], [0.19, 0.45, 0.22], hat === "helmet" ? STEEL : shirt);
    parts[`${side}Arm`].box([sign * 0.39, 0.72, 0], [0.16, 0.24, 0.18], skin);
    parts[`${side}Thigh`].box([sign * 0.15, 0.38, 0], [0.23, 0.44, 0.25], "#4a3b52");
    parts[`${side}Shin`].box([sign * 0.15, 0.1, 0], [0.2, 0.34, 0.22], "#4a3b52");
    parts[`${side}Shin`].box([sign * 0.15, 0, 0.06], [0.23, 0.15, 0.38], DARK);
    if (hat === "horns") head.drum([sign * 0.2, 1.8, 0], 0.4, 0.1, 0, "#fff6df", 5);
  }
  if (hat === "straw") head.drum([0, 1.8, 0], 0.26, 0.44, 0.05, "#f2cf6b");
  if (hat === "helmet") {
    head.drum([0, 1.73, 0], 0.27, 0.34, 0.16, STEEL);
    head.box([0, 1.95, -0.04], [0.09, 0.22, 0.46], shirt);
    parts.leftArm.box([-0.52, 0.66, 0], [0.07, 0.62, 0.5], shirt);
  }
  if (hat === "horns") parts.rightArm.drum([0.39, 0.2, 0.04], 0.6, 0.17, 0.06, "#8a5a36", 6);
  return parts;
}
