/** Red, green, blue and opacity, from 0 to 1. */
export type Ink = readonly [number, number, number, number];

export const Palette = {
  edge: [1, 1, 1, 0.25],
  wall: [1, 1, 1, 1],
  /** Behind thick lines, so that they show on any ground. */
  casing: [0.04, 0.05, 0.1, 0.8],
  path: [0.3, 1, 1, 1],
  partialPath: [1, 0.45, 0.45, 1],
  velocity: [1, 1, 0.25, 1],
  link: [0.78, 0.55, 1, 1],
  shutLink: [0.55, 0.55, 0.55, 1],
  dearArea: [0.75, 0.42, 0.1, 1],
  cheapArea: [0.55, 0.85, 1, 1],
  evenArea: [0.8, 0.8, 0.8, 1],
  shut: [1, 0.2, 0.2, 1],
  open: [0.25, 1, 0.35, 1],
  pending: [1, 0.65, 0.05, 1],
  warning: [1, 0.2, 0.85, 1],
} as const satisfies Record<string, Ink>;

export function faded([red, green, blue]: Ink, opacity: number): Ink {
  return [red, green, blue, opacity];
}

/** Steps of the golden angle keep the hues of any few islands far apart. */
export function islandInk(island: number): Ink {
  const hue = 3.8 + island * Math.PI * (3 - Math.sqrt(5));
  const channel = (third: number): number => 0.5 + 0.4 * Math.cos(hue - (2 * Math.PI * third) / 3);
  return [channel(0), channel(1), channel(2), 0.4];
}
