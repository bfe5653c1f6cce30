import { cellsOf, cornersOf, grow, ring, Shapes, type Rectangle, type Triple } from "./shapes.js";

export const STONE = "#d9c3a0";
export const TRIM = "#f0e2c4";
const MORTAR = "#857b70";
const ROOF = "#2f7f93";
const WOOD = "#8a5a36";
const COURSE_HEIGHT = 0.66;

/** Builds each piece of a castle twice: in detail to be seen, and as a plain solid from which the navmesh is made. */
export class Masonry {
  readonly seen = new Shapes(0.13);
  readonly solid = new Shapes();
  readonly flames = new Shapes();
  readonly sea = new Shapes(0.04);

  /** Flagstones, in a chequer of the given colours. */
  pave(area: Rectangle, y: number, colors: readonly string[], size = 2): void {
    this.seen.patch(cornersOf(area, y + 0.01), MORTAR);
    for (const cell of cellsOf(area, size)) {
      const parity = Math.round((cell[0] - area[0]) / size) + Math.round((cell[1] - area[1]) / size);
      this.seen.patch(cornersOf(grow(cell, -0.035), y + 0.03), colors[parity % colors.length]);
    }
  }

  /** Courses of stone round a solid core. */
  mass(area: Rectangle, bottom: number, top: number): void {
    const [west, south, east, north] = area;
    this.solid.block(area, bottom, top, STONE);
    this.seen.block(grow(area, -0.05), bottom, top, MORTAR);
    const courses = Math.max(1, Math.round((top - bottom) / COURSE_HEIGHT));
    const rise = (top - bottom) / courses;
    const isThin = Math.min(east - west, north - south) < 2;
    for (let course = 0; course < courses; course++) {
      const y = bottom + course * rise;
      for (const cell of cellsOf(area, course % 2 ? 1.7 : 2.3)) {
        const isOuter = cell[0] === west || cell[1] === south || cell[2] > east - 0.1 || cell[3] > north - 0.1;
        if (isThin || isOuter) this.seen.block(grow(cell, -0.02), y, y + rise - 0.04, y < 0.1 ? "#b9a487" : STONE);
      }
    }
  }

  /** A wall with a coping and battlements. */
  wall(area: Rectangle, bottom: number, top: number): void {
    this.mass(area, bottom, top);
    this.seen.block(grow(area, 0.07), top, top + 0.14, TRIM);
    const thickness = Math.min(area[2] - area[0], area[3] - area[1]);
    for (const [west, south, east, north] of cellsOf(area, 1.7)) {
      this.seen.box(
        [(west + east) / 2, top + 0.14, (south + north) / 2],
        [thickness * 0.8, 0.45, thickness * 0.8],
        TRIM,
      );
    }
  }

  /** A paved slope between low walls, which rises from the ground at its south end. */
  ramp(area: Rectangle, height: number): void {
    const [west, south, east, north] = area;
    const slope = (part: Rectangle, lift: number): Triple[] =>
      cornersOf(part, 0).map(([x, , z]) => [x, lift + (height * (z - south)) / (north - south), z]);
    this.solid.loft(cornersOf(area, -0.5), slope(area, 0), STONE);
    this.seen.loft(cornersOf(area, -0.5), slope(area, 0), MORTAR);
    for (const cell of cellsOf(area, 1.5)) this.seen.patch(slope(grow(cell, -0.035), 0.03), "#cfa678");
    for (const x of [west - 0.6, east]) {
      const side: Rectangle = [x, south, x + 0.6, north];
      this.solid.loft(cornersOf(side, 0), slope(side, 1), STONE);
      for (const cell of cellsOf(side, 1.5)) {
        this.seen.loft(cornersOf(cell, 0), slope(cell, 0.7), STONE);
        this.seen.loft(slope(grow(cell, 0.06), 0.7), slope(grow(cell, 0.06), 0.85), TRIM);
      }
      this.brazier([x + 0.3, 0, south - 0.4]);
    }
  }

  /** An arch that spans an area from west to east, and carries a flat top. */
  arch(area: Rectangle, spring: number, crown: number, top: number): void {
    const [west, south, east, north] = area;
    const stones = 11;
    const underside = (stone: number): [number, number] => {
      const angle = (Math.PI * stone) / stones;
      return [west + ((east - west) * (1 - Math.cos(angle))) / 2, spring + (crown - spring) * Math.sin(angle)];
    };
    for (let stone = 0; stone < stones; stone++) {
      const [[x0, y0], [x1, y1]] = [underside(stone), underside(stone + 1)];
      const end = (z: number): Triple[] => [
        [x0, y0, z],
        [x1, y1, z],
        [x1, top, z],
        [x0, top, z],
      ];
      this.seen.loft(end(south), end(north), stone % 2 ? TRIM : STONE);
    }
    this.solid.block(area, crown, top, STONE);
  }

  pillar(base: Triple, height: number): void {
    const [x, y, z] = base;
    this.solid.box(base, [1.2, height, 1.2], STONE);
    this.seen.box(base, [1.3, 0.35, 1.3], STONE);
    this.seen.drum(base, height, 0.5, 0.4, TRIM, 10);
    this.seen.drum([x, y + height - 0.3, z], 0.3, 0.42, 0.6, STONE, 10);
    this.seen.box([x, y + height, z], [1.25, 0.22, 1.25], TRIM);
  }

  tower(x: number, z: number, height: number): void {
    this.solid.drum([x, 0, z], height, 2.6, 2.6, STONE, 10);
    for (let y = -3; y < height; y++) this.seen.drum([x, y, z], 1, 2.6, 2.54, y < 0 ? "#a8957c" : STONE, 10);
    for (const [px, py, pz] of ring([x, height - 1.9, z], 2.36, 5))
      this.seen.box([px, py, pz], [0.5, 1, 0.5], "#3a2c3a");
    this.seen.drum([x, height - 0.4, z], 0.7, 2.55, 3.05, TRIM, 10);
    for (let tier = 0; tier < 4; tier++) {
      this.seen.drum([x, height + 0.3 + tier, z], 1.05, 3.3 - tier * 0.8, 2.35 - tier * 0.78, ROOF, 10);
    }
    this.seen.drum([x, height + 4, z], 1.8, 0.06, 0.06, WOOD, 4);
    this.seen.box([x + 0.7, height + 5, z], [1.4, 0.7, 0.05], "#f2b632");
  }

  /** A cloth that hangs on the south face of a wall. */
  banner([x, top, z]: Triple, length: number): void {
    const cloth = (depth: number): Triple[] => [
      [x - 0.55, top, depth],
      [x + 0.55, top, depth],
      [x + 0.55, top - length + 0.5, depth],
      [x, top - length, depth],
      [x - 0.55, top - length + 0.5, depth],
    ];
    this.seen.loft(cloth(z - 0.12), cloth(z), "#2f62d9");
    this.seen.box([x, top - length / 2, z - 0.1], [0.45, 0.45, 0.1], "#f2b632");
  }

  brazier(base: Triple): void {
    const [x, y, z] = base;
    this.solid.box(base, [0.9, 1.6, 0.9], STONE);
    this.seen.box(base, [0.9, 1.2, 0.9], TRIM);
    this.seen.drum([x, y + 1.2, z], 0.35, 0.25, 0.55, "#4a3b42", 6);
    this.flames.drum([x, y + 1.5, z], 0.3, 0.25, 0.4, "#ff8a1f", 5);
    this.flames.drum([x, y + 1.8, z], 0.7, 0.4, 0, "#ffd447", 5);
  }

  fountain(x: number, z: number): void {
    this.solid.drum([x, 0, z], 1.2, 3, 3, STONE, 8);
    this.seen.drum([x, 0, z], 0.6, 2.9, 2.9, "#45c4dd", 8);
    const [outer, inner] = [ring([x, 0, z], 3.1, 8), ring([x, 0, z], 2.55, 8)];
    for (let i = 0; i < 8; i++) {
      const kerb = [outer[i], outer[(i + 1) % 8], inner[(i + 1) % 8], inner[i]];
      const top = kerb.map(([px, , pz]): Triple => [px, 0.8, pz]);
      this.seen.loft(kerb, top, TRIM);
    }
    for (const [y, radius] of [
      [1.3, 1.4],
      [2.4, 0.75],
    ]) {
      this.seen.drum([x, 0, z], y, radius / 3, radius / 5, STONE);
      this.seen.drum([x, y, z], 0.4, radius / 4, radius, TRIM);
      this.seen.patch(ring([x, y + 0.42, z], radius * 0.85, 8), "#7fe0f0");
    }
    this.seen.ball([x, 2.8, z], 0.22, 0.8, "#c8f5fb");
  }

  /** A raised lawn. */
  bed(area: Rectangle): void {
    this.solid.block(area, 0, 1.2, STONE);
    this.seen.block(area, 0, 0.4, TRIM);
    for (const cell of cellsOf(grow(area, -0.25), 1)) this.seen.block(cell, 0.3, 0.5, "#6fae4a");
  }

  tree([x, y, z]: Triple, size: number, color: string): void {
    this.seen.drum([x, y, z], 1.6 * size, 0.26 * size, 0.16 * size, WOOD, 5);
    this.seen.ball([x, y + 1.4 * size, z], 1.25 * size, 1.9 * size, color, 7);
    this.seen.ball([x + 0.8 * size, y + 1.2 * size, z - 0.4 * size], 0.75 * size, 1.1 * size, color, 5);
    this.seen.ball([x - 0.7 * size, y + 1.5 * size, z + 0.4 * size], 0.8 * size, 1.1 * size, color, 5);
  }

  pine([x, y, z]: Triple, size: number): void {
    this.seen.drum([x, y, z], size, 0.2 * size, 0.16 * size, WOOD, 5);
    for (let tier = 0; tier < 3; tier++) {
      this.seen.drum([x, y + (0.7 + tier * 0.85) * size, z], 1.5 * size, (1.15 - tier * 0.28) * size, 0, "#3b8456", 7);
    }
  }

  /** Crates and a barrel. */
  stores(x: number, z: number): void {
    this.solid.box([x, 0, z], [2.8, 1.3, 2.6], WOOD);
    this.seen.box([x - 0.7, 0, z + 0.6], [1.3, 1.3, 1.3], "#b07d48");
    this.seen.box([x + 0.7, 0, z + 0.6], [1.2, 1.1, 1.2], "#b07d48");
    this.seen.box([x - 0.5, 1.3, z + 0.6], [0.9, 0.9, 0.9], "#c28f55");
    this.seen.ball([x - 0.6, 0, z - 0.7], 0.55, 1.1, WOOD, 8);
    this.seen.ball([x + 0.6, 0, z - 0.7], 0.55, 1.1, WOOD, 8);
  }
}
