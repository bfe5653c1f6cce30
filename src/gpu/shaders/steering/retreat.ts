import { Way } from "../../../steering/course.js";
import { CORRIDOR_RISE, OUT_OF_RANGE } from "../../../steering/rangeFinder.js";
import { RETREAT_AHEAD } from "../../../steering/retreat.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/rangeFinder.ts and steering/retreat.ts. It needs `PILOT`. */
export const RETREAT = /* wgsl */ `
${constants({ CORRIDOR_RISE, OUT_OF_RANGE, RETREAT_AHEAD })}

fn klSlope() -> f32 { return kl.damping + CORRIDOR_RISE / kl.width; }

fn findRange(here: Spot, goal: Spot) -> f32 {
  if (!canReach(here.triangle, goal.triangle)) { return OUT_OF_RANGE; }
  let terrain = terrainOf(goal.triangle);
  var least = distance(here.at, goal.at);
  if (terrain < 0 && look(here, goal, FAR_SIGHT) == REACHED) { return least; }
  if (terrain >= 0) { least *= bitcast<f32>(terrainsWord(terrain + Terrain_leastCost)); }
  let own = homeOf(transfer(here, Triangle_delaunay));
  let home = homeOf(transfer(goal, Triangle_delaunay));
  selectFinest(home, own);
  return max(least, (readInner(own) - readInner(home)) / klSlope());
}

fn aimRetreat(here: Spot, threat: Spot) {
  let start = transfer(here, Triangle_delaunay);
  let first = homeOf(start);
  selectLevel(first, 0);
  let stride = kl.width / 2;
  let range = distance(here.at, threat.at);
  let slid = slide(here, here.at + stride * select(vec2f(1, 0), (here.at - threat.at) / max(range, TINY), range > 0), FAR_SIGHT);
  let isSeen = look(here, threat, FAR_SIGHT) == REACHED;
  course.way = ${Way.away};
  course.at = slid.spot.at;
  course.runOut = select(0, stride, slid.wall < 0);
  if (isSeen && slid.wall < 0) { return; }

  let home = select(-1, homeOf(transfer(threat, Triangle_delaunay)), canReach(here.triangle, threat.triangle));
  let vertex = ascend(start, first, home, threat.at);
  let point = vertexOf(vertex).at;
  if (isSeen && distance(point, threat.at) <= distance(course.at, threat.at)) { return; }
  course.at = point;
  course.runOut = select(stride, 0, vertex == first);
}

fn ascend(start: Spot, first: i32, home: i32, threat: vec2f) -> i32 {
  var vertex = first;
  for (var step = 0; step < RETREAT_AHEAD; step++) {
    if (home >= 0) { selectFinest(home, vertex); }
    let here = safetyOf(vertex, home, threat);
    let hub = vertexOf(vertex);
    var steepest = 0.0;
    var next = -1;
    for (var record = hub.first; record < hub.end; record++) {
      let neighbour = neighbourOf(record);
      if (neighbour.edge < 0) { break; }
      let slope = (safetyOf(neighbour.vertex, home, threat) - here) / neighbour.length;
      if (slope <= steepest) { continue; }
      steepest = slope;
      next = neighbour.vertex;
    }
    if (next < 0 || !sees(start, next)) { break; }
    vertex = next;
  }
  return vertex;
}

fn safetyOf(vertex: i32, home: i32, threat: vec2f) -> f32 {
  let range = distance(vertexOf(vertex).at, threat);
  if (home < 0) { return range; }
  return range + 2 * readInner(vertex) / klSlope();
}
`;
