import type { NavObstacle } from "../../mesh/features/shapes.js";
import { NavWarning } from "../../mesh/navWarning.js";
import type { NavLink } from "../links.js";
import { type CompleteProfile, costFor, isIgnored, labelOf } from "../profiles.js";
import type { Contents, PlacedArea, Recipe } from "./contents.js";

/** A re-bake tells what has changed by identity, so each part has one look for each profile. */
const looks = new WeakMap<CompleteProfile, WeakMap<object, object>>();

/** The world as one kind of agent has it. Its lists keep their order, and each part that is no different is the same object. */
export function contentsFor(profile: CompleteProfile, contents: Contents, recipe: Recipe): Contents {
  return {
    pieces: contents.pieces,
    obstacles: contents.obstacles.map((obstacle) => obstacleFor(profile, obstacle, recipe)),
    areas: contents.areas.map((placed) => areaFor(profile, placed)),
    links: contents.links.map((link) => linkFor(profile, link)),
    profiles: [],
  };
}

export function recipeFor(profile: CompleteProfile, recipe: Recipe): Recipe {
  const { clearance = recipe.clearance } = profile;
  if (clearance === recipe.clearance) return recipe;
  // The walls of an old file are in already.
  const wallClearance = Math.max(clearance - (recipe.clearance - recipe.wallClearance), 0);
  return { ...recipe, clearance, wallClearance, isWidened: clearance > recipe.clearance };
}

/** An obstacle with a clearance of its own gains as much as the others do. */
export function obstacleFor(profile: CompleteProfile, obstacle: NavObstacle, recipe: Recipe): NavObstacle {
  if (isIgnored(profile, obstacle.name)) return lookOf(profile, obstacle, { enabled: false });
  const gain = (profile.clearance ?? recipe.clearance) - recipe.clearance;
  if (obstacle.clearance === undefined || gain === 0) return obstacle;
  return lookOf(profile, obstacle, { clearance: Math.max(obstacle.clearance + gain, 0) });
}

/** One for each name in a profile that nothing in the world has. */
export function warnOfNames({ obstacles, areas, links, profiles }: Contents): NavWarning[] {
  if (profiles.length === 0) return [];
  const priced = new Set([...areas.map(({ area }) => area.name), ...links.map(({ name }) => name)]);
  const solid = new Set(obstacles.map(({ name }) => name));
  return profiles.flatMap((profile) => {
    if (profile === null) return [];
    const unpriced = Object.keys(profile.costs).filter((name) => !priced.has(name));
    const unknown = profile.ignores.filter((name) => !priced.has(name) && !solid.has(name));
    return [
      ...unpriced.map((name) => `has a cost for "${name}", but no area or link has that name`),
      ...unknown.map((name) => `ignores "${name}", but no door, obstacle, area or link has that name`),
    ].map((fault) => new NavWarning("unknown-name", `${labelOf(profile)} ${fault}. Check its spelling.`, []));
  });
}

function areaFor(profile: CompleteProfile, placed: PlacedArea): PlacedArea {
  const { area } = placed;
  const cost = costFor(profile, area.name) ?? area.cost;
  const change = isIgnored(profile, area.name) ? { enabled: false } : cost !== area.cost && { cost };
  return change ? lookOf(profile, placed, { area: lookOf(profile, area, change) }) : placed;
}

function linkFor(profile: CompleteProfile, link: NavLink): NavLink {
  const cost = costFor(profile, link.name) ?? link.cost;
  if (cost === Infinity || isIgnored(profile, link.name)) return lookOf(profile, link, { enabled: false });
  return cost === link.cost ? link : lookOf(profile, link, { cost });
}

function lookOf<Part extends object>(profile: CompleteProfile, part: Part, change: Partial<Part>): Part {
  const known = looks.get(profile) ?? new WeakMap<object, object>();
  looks.set(profile, known);
  if (!known.has(part)) known.set(part, Object.freeze(Object.assign({}, part, change)));
  return known.get(part) as Part;
}
