import { CORRIDOR_RISE, OUT_OF_RANGE } from "../../../steering/rangeFinder.js";
import { constants } from "../wgsl.js";

/** A bend is placed by halving its stretch this often. */
const HALVINGS = 5;

/**
 * Mirrors steering/rangeFinder.ts, but traces by pulling the climb taut. With the pilot in it, the shader of all orders
 * would take four times as long to compile. It needs `PILOT`.
 */
export const RANGE_FINDER = /* wgsl */ `
${constants({ CORRIDOR_RISE, HALVINGS, OUT_OF_RANGE })}

fn klSlope(triangle: i32) -> f32 { return layer.damping + CORRIDOR_RISE / widthAt(triangle); }

fn estimateRange(here: Spot, goal: Spot) -> f32 {
  if (!canReach(here.triangle, goal.triangle)) { return OUT_OF_RANGE; }
  let terrain = terrainOf(goal.triangle);
  var least = distance(here.at, goal.at);
  if (terrain < 0 && look(here, goal, FAR_SIGHT) == REACHED) { return least; }
  if (terrain >= 0) { least *= bitcast<f32>(terrainsWord(terrain + Terrain_leastCost)); }
  let own = homeOf(transfer(here, Triangle_delaunay));
  let home = homeOf(transfer(goal, Triangle_delaunay));
  let isNear = vertexWord(own, Vertex_tile) == vertexWord(home, Vertex_tile);
  selectKl(home, select(Sum_far, Sum_apart, isNear));
  var rise = 0.0;
  for (var end = i32(!isNear); end < 2; end++) { rise = readInner(select(own, home, end == 0)) - rise; }
  return max(least, rise / klSlope(goal.triangle));
}

/** A way that is being pulled taut: its last bend, its tip, and what it costs as far as each. */
struct Cord { bend: Spot, toBend: f32, tip: Spot, toTip: f32 }

fn traceRange(start: Spot, goal: Spot) -> f32 {
  let home = homeOf(transfer(goal, Triangle_delaunay));
  var vertex = homeOf(transfer(start, Triangle_delaunay));
  var cord = Cord(start, 0, start, 0);
  var link = -1;
  for (var i = 0; i < frame.triangleEnd + 2 * layer.linkCount; i++) {
    var point = goal.at;
    if (link >= 0) { point = linkEnd(link, Link_entry).at; } else if (vertex >= 0) { point = pointOf(vertex); }
    cord = pullTo(cord, point);
    if (link >= 0) {
      let toExit = cord.toTip + bitcast<f32>(linkWord(link, Link_cost));
      cord = Cord(linkEnd(link, Link_exit), toExit, linkEnd(link, Link_exit), toExit);
      link = -1;
    } else if (vertex >= 0) {
      vertex = nextOnClimb(vertex, home, false);
      link = climb.link;
    } else {
      break;
    }
  }
  return min(cord.toTip, price(start, goal));
}

/** Moves the tip on to a point in its view. The bend slides along the last stretch, as little as pays. */
fn pullTo(old: Cord, point: vec2f) -> Cord {
  var step = costLine(old.tip, point).cost;
  if (step >= OUTSIDE) { step = distance(old.tip.at, point) * groundOf(old.tip.triangle, Ground_cost); }
  var cord = Cord(old.tip, old.toTip, Spot(point, 0, walk(old.tip, point, ANY_DISTANCE).triangle), old.toTip + step);
  var shares = vec2f(0, 1);
  for (var i = 0; i <= HALVINGS && shares.y > 0; i++) {
    let share = select((shares.x + shares.y) / 2, 0, i == 0);
    let at = mix(old.bend.at, old.tip.at, share);
    let before = costLine(old.bend, at);
    let bend = Spot(at, 0, before.triangle);
    let toTip = old.toBend + before.cost + costLine(bend, point).cost;
    if (toTip > cord.toTip + COST_TOLERANCE * step) {
      shares.x = share;
    } else {
      shares.y = share;
      cord = Cord(bend, old.toBend + before.cost, cord.tip, toTip);
    }
  }
  return cord;
}
`;
