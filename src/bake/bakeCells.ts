import { NavError } from "../mesh/navError.js";
import { formatPoint } from "../mesh/repair/repairLog.js";
import type { Bake, Cell, Seam } from "./bake.js";
import type { Carved } from "./cell/carveCell.js";
import { type Rim, Side } from "./cell/rim.js";
import { areSameSpans, findSpans, type Span } from "./cell/seams.js";
import { spansWithJunctions } from "./junctions.js";
import { type Leaf, leavesOf } from "./plan/cellTree.js";
import { carveJobOf, featuresOf } from "./plan/jobs.js";
import { isSameStyle, measure, type Style, styleOf } from "./plan/style.js";
import { twinsOf } from "./plan/twinCells.js";
import { perform, type Steps } from "./tasks.js";

type Plan = Pick<Bake, "contents" | "recipe" | "lattice" | "features" | "tree">;

/** Meshing and solving a triangle take about this many times as long as cutting it, and with terrain more. */
const BakeEffort = { plain: 4, terrain: 12 } as const;

/**
 * Bakes the leaves that are new since an earlier bake on the same lattice, and those of their neighbours that must have
 * other vertices on the side between them.
 *
 * @param kin More bakes on that lattice, whose blocks it takes where they are just what it would make.
 */
export function* bakeCells(
  plan: Plan,
  earlier: Bake | null,
  kin: readonly Bake[],
  givenStyle?: Style,
): Steps<Pick<Bake, "cells" | "style">> {
  const { contents, recipe, lattice, tree } = plan;
  const known: Bake["cells"] = earlier?.cells ?? new Map();
  const leaves = leavesOf(tree);
  const fresh = leaves.filter((leaf) => !known.has(leaf));
  const carved = new Map<Leaf, Carved>();
  const lent = new Map(fresh.map((leaf) => [leaf, twinsOf(leaf, kin).at(0)?.cell]));
  yield* carve(
    plan,
    fresh.filter((leaf) => lent.get(leaf) === undefined),
    carved,
  );
  const rimOf = (leaf: Leaf): Rim => (carved.get(leaf) ?? known.get(leaf) ?? lent.get(leaf)!).rim;

  const { width, span } = measure(leaves.map(rimOf));
  if (span === 0) throw nothingLeft(plan);
  const style = givenStyle ?? styleOf(contents, recipe, { width, weight: tree.weight });
  const isRestyled = earlier === null || !isSameStyle(style, earlier.style);

  const present = new Set(leaves);
  const changed = [...fresh, ...[...known.keys()].filter((leaf) => !present.has(leaf))];
  const nearby = isRestyled ? present : new Set(changed.flatMap(({ rect }) => leavesOf(tree, rect)));
  const cells = new Map<Leaf, Cell>();
  const due: Cell[] = [];
  const seamer = new Seamer(plan, rimOf, style);
  for (const leaf of leaves) {
    const old = known.get(leaf);
    cells.set(
      leaf,
      nearby.has(leaf) ? { leaf, rim: rimOf(leaf), ...seamer.sew(leaf), block: old?.block ?? null } : old!,
    );
  }
  for (const [leaf, sewn] of cells) {
    if (!nearby.has(leaf)) continue;
    const [old, cell] = [known.get(leaf), { ...sewn, spans: spansWithJunctions(cells, sewn) }];
    const isKept = old !== undefined && !isRestyled && areSameSpans(cell.spans, old.spans);
    const twin = (isKept ? [] : twinsOf(leaf, kin)).find(
      (other) => isSameStyle(style, other.bake.style) && areSameSpans(cell.spans, other.cell.spans),
    );
    if (!isKept && twin === undefined && cell.rim.area > 0) due.push(cell);
    cells.set(leaf, twin === undefined ? cell : { ...cell, block: twin.cell.block });
  }

  yield* carve(
    plan,
    due.map(({ leaf }) => leaf).filter((leaf) => !carved.has(leaf)),
    carved,
  );
  const jobs = due.map(({ leaf, spans }) => ({
    carved: carved.get(leaf)!,
    spans,
    anchors: featuresOf(leaf, "anchor").map(({ point }) => point),
    obstacles: featuresOf(leaf, "obstacle").map(({ prisms }) => prisms),
    style,
    resolution: lattice.resolution,
  }));
  const effort = style.hasTerrain ? BakeEffort.terrain : BakeEffort.plain;
  const blocks = yield* perform(
    "bake",
    jobs,
    effort * jobs.reduce((sum, job) => sum + job.carved.floor.islands.length, 0),
  );
  due.forEach((cell, i) => cells.set(cell.leaf, { ...cell, block: blocks[i] }));
  return { cells, style };
}

function* carve({ contents, recipe, lattice, features }: Plan, leaves: Leaf[], carved: Map<Leaf, Carved>): Steps<void> {
  if (leaves.length === 0) return;
  const ranks = { pieces: contents.pieces, areas: [...features.values()].filter(({ kind }) => kind === "area") };
  const jobs = leaves.map((leaf) => carveJobOf(leaf, ranks, lattice, recipe.origin));
  const size = leaves.reduce((sum, { weight }, i) => sum + weight + jobs[i].pieceOf.length, 0);
  const results = yield* perform("carve", jobs, lattice.wallClearance > 0 ? BakeEffort.plain * size : size);
  leaves.forEach((leaf, i) => carved.set(leaf, results[i]));
}

/** Finds the spans between neighbours, once for each pair. */
class Seamer {
  private readonly found = new Map<Leaf, Map<Leaf, [Span[], Span[]]>>();

  constructor(
    private readonly plan: Plan,
    private readonly rimOf: (leaf: Leaf) => Rim,
    private readonly style: Style,
  ) {}

  sew(leaf: Leaf): { spans: Span[]; seams: Seam[] } {
    const [spans, seams] = [[] as Span[], [] as Seam[]];
    for (const neighbour of leavesOf(this.plan.tree, leaf.rect)) {
      const own = this.between(leaf, neighbour)?.[0] ?? this.between(neighbour, leaf)?.[1] ?? [];
      if (own.length > 0) seams.push({ neighbour, firstSpan: spans.length, spanCount: own.length });
      spans.push(...own);
    }
    return { spans, seams };
  }

  /** Null unless `high` lies just past `low`, along x or z. */
  private between(low: Leaf, high: Leaf): [Span[], Span[]] | null {
    const side = low.rect.maxX === high.rect.minX ? Side.maxX : low.rect.maxZ === high.rect.minZ ? Side.maxZ : null;
    if (side === null) return null;
    const known = this.found.get(low) ?? new Map<Leaf, [Span[], Span[]]>();
    this.found.set(low, known);
    if (!known.has(high)) {
      known.set(high, findSpans(this.rimOf(low), this.rimOf(high), side, this.style, this.plan.lattice.resolution));
    }
    return known.get(high)!;
  }
}

function nothingLeft({ contents, recipe }: Plan): NavError {
  const isForbidden = contents.areas.some(({ area }) => area.cost === Infinity);
  const isBlocked = contents.obstacles.length > 0;
  const cause = isForbidden ? "Forbidden areas cover" : isBlocked ? "The obstacles cover" : "The clearance covers";
  return new NavError(
    `${cause} the whole navmesh around ${formatPoint(recipe.origin)}, and nothing is left to stand on. ` +
      "Check their sizes and their clearance, which are in world units.",
  );
}
