import { Way } from "../../../steering/course.js";
import { AT_VERTEX, COST_TOLERANCE, PRICED_TRIANGLES, SCOUT_EDGES, SCOUT_STRIDE } from "../../../steering/scout.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/scout.ts and kernel/costLine.ts. `OUTSIDE` stands for an infinite cost. */
export const SCOUT = /* wgsl */ `
${constants({ AT_VERTEX, COST_TOLERANCE, PRICED_TRIANGLES, SCOUT_EDGES, SCOUT_STRIDE })}

struct Priced { cost: f32, triangle: i32 }
struct Scout { point: vec2f, spent: f32, isEven: bool, isAtFirst: bool, ground: f32, best: Spot, bestStep: i32, bestCost: f32 }
var<private> scout: Scout;

fn costLine(start: Spot, end: vec2f) -> Priced {
  var line = Priced(0, start.triangle);
  var at = start.at;
  var entry = -1;
  for (var i = 0; i < PRICED_TRIANGLES; i++) {
    let shape = shapeOf(line.triangle);
    let exit = exitOf(shape, line.triangle, entry, start.at, end);
    var hit = end;
    if (exit >= 0) { hit = meetEdge(sideOf(shape, exit), start.at, end); }
    line.cost += groundOf(line.triangle, Ground_cost) * distance(hit, at);
    if (exit < 0) { return line; }
    entry = unforked(shape.twins[exit & 3]);
    if (entry < 0) { break; }
    line.triangle = entry >> 2;
    at = hit;
  }
  return Priced(OUTSIDE, line.triangle);
}

fn price(start: Spot, end: Spot) -> f32 {
  let line = costLine(start, end.at);
  return select(OUTSIDE, line.cost, isSameSpot(line.triangle, end));
}

fn isStraightBest(here: Spot, goal: Spot, terrain: i32) -> bool {
  let leastCost = bitcast<f32>(terrainsWord(terrain + Terrain_leastCost));
  return price(here, goal) <= (1 + COST_TOLERANCE) * leastCost * distance(here.at, goal.at) && !isTolled(here, goal);
}

fn aimScout(here: Spot, start: Spot, goal: Spot, home: i32, terrain: i32) {
  let isUneven = terrainsWord(terrain + Terrain_isUneven) == 1;
  scout.ground = groundOf(here.triangle, Ground_cost);
  if (followEdges(here, firstVertex(start), home, isUneven) && headForEnd(here, goal)) { return; }

  if (scout.isEven && !(isUneven && funnelSeesTip())) {
    aimFunnel(goal);
    if (leadsIntoJam(here, course.at)) { widenCourse(); }
    if (!isUneven) { return; }
    if (costLine(here, course.at).cost <= (1 + COST_TOLERANCE) * scout.ground * distance(course.at, here.at)) { return; }
  }
  course.at = mix(here.at, scout.best.at, select(1, 0.5, scout.bestStep > 1));
  course.runOut = distance(course.at, here.at);
}

/** The descent has just read the corners of the start. */
fn firstVertex(start: Spot) -> i32 {
  var shape = descent.shape;
  var least = HUGE;
  var first = 0;
  for (var corner = 0; corner < 3; corner++) {
    if (shape.extras[corner] < 0) { continue; }
    let range = distance(shape.corners[corner], start.at);
    let value = descent.values[corner] + layer.damping * scout.ground * range;
    if (value >= least) { continue; }
    least = value;
    first = shape.extras[corner];
    scout.isAtFirst = range < AT_VERTEX * distance(shape.corners[corner], shape.corners[(corner + 1) % 3]);
  }
  return first;
}

fn followEdges(here: Spot, first: i32, home: i32, isUneven: bool) -> bool {
  scout.spent = 0;
  scout.isEven = true;
  scout.bestStep = -1;
  scout.point = pointOf(first);
  scout.best.at = scout.point;
  var vertex = first;
  for (var step = 0; step < SCOUT_EDGES; step++) {
    _ = extendFunnel(scout.point, Spot(vec2f(0), 0, -1));
    let last = vertex;
    vertex = nextOnClimb(vertex, home, false);
    let isLast = vertex < 0 || climb.link >= 0;
    let isPriced = select(step <= SCOUT_STRIDE || step % SCOUT_STRIDE == 0 || isLast, !scout.isAtFirst, step == 0);
    if (isUneven && isPriced && funnelSeesTip()) { consider(here, step); }
    if (funnel.isFull || isFunnelSettled()) { return false; }
    if (isLast) { return true; }
    let next = pointOf(vertex);
    let isEven = abs(climb.cost - scout.ground * distance(next, scout.point)) <= COST_TOLERANCE * climb.cost;
    scout.isEven &= !isUneven || isEven || hasToll(spokeOf(last) >> 2) || hasToll(spokeOf(vertex) >> 2);
    scout.spent += climb.cost;
    scout.point = next;
  }
  return false;
}

fn consider(here: Spot, step: i32) {
  let detour = priceDetour(scout.point);
  let line = costLine(here, scout.point);
  if (line.cost >= detour) { return; }
  scout.best = Spot(scout.point, 0, line.triangle);
  scout.bestStep = step;
  scout.bestCost = line.cost;
  scout.spent = line.cost;
}

fn priceDetour(end: vec2f) -> f32 {
  if (scout.bestStep < 0) { return OUTSIDE; }
  scout.spent = min(scout.spent, scout.bestCost + costLine(scout.best, end).cost);
  return (1 + COST_TOLERANCE) * scout.spent;
}

fn headForEnd(here: Spot, goal: Spot) -> bool {
  var end = goal;
  if (climb.link >= 0) { end = linkEnd(climb.link, Link_entry); }
  scout.spent += groundOf(end.triangle, Ground_cost) * distance(end.at, scout.point);
  let detour = priceDetour(end.at);
  let cost = price(here, end);
  if (cost >= detour || isTolled(here, end)) {
    _ = extendFunnel(end.at, Spot(vec2f(0), 0, -1));
    if (cost >= detour || !funnelSeesTip()) { return false; }
  }
  let takesLink = climb.link >= 0 && (price(here, goal) > cost + bitcast<f32>(linkWord(climb.link, Link_cost)) || isTolled(here, goal));
  course.way = select(${Way.sight}, ${Way.link}, takesLink);
  course.at = select(goal.at, end.at, takesLink);
  course.link = climb.link;
  return true;
}
`;
