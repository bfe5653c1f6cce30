import { Way } from "../../../steering/course.js";
import { PROBE_WIDTHS, PROBES, RETREAT_AHEAD, VEER } from "../../../steering/retreat.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/retreat.ts. It needs `PILOT` and `RANGE_FINDER`. */
export const RETREAT = /* wgsl */ `
${constants({ PROBE_WIDTHS, PROBES, RETREAT_AHEAD, VEER })}

fn aimRetreat(here: Spot, threat: Spot) {
  let start = transfer(here, Triangle_delaunay);
  let first = homeOf(start);
  let stride = widthAt(here.triangle) / 2;
  let range = distance(here.at, threat.at);
  let slid = slide(here, here.at + stride * select(vec2f(1, 0), (here.at - threat.at) / max(range, TINY), range > 0), FAR_SIGHT);
  let isSeen = look(here, threat, FAR_SIGHT) == REACHED;
  course.way = ${Way.away};
  course.at = slid.spot.at;
  course.runOut = select(0, stride, slid.wall < 0);
  if (isSeen && slid.wall < 0) { return; }

  let home = select(-1, homeOf(transfer(threat, Triangle_delaunay)), canReach(here.triangle, threat.triangle));
  let vertex = ascend(start, first, home, threat.at, here.triangle, isSeen);
  let point = pointOf(vertex);
  if (isSeen && distance(point, threat.at) <= distance(course.at, threat.at)) { return; }
  course.at = point;
  course.runOut = select(stride, 0, vertex == first);
}

fn backOff(here: Spot, threat: Spot) -> bool {
  let range = distance(here.at, threat.at);
  let stride = widthAt(here.triangle) / 4;
  let back = stride * select(vec2f(1, 0), (here.at - threat.at) / max(range, TINY), range > 0);
  var turn = 0;
  var isInSight = false;
  for (var i = 0; i < 3; i++) {
    let side = select(turn, 2 * i - 1, i < 2);
    let slid = slide(here, here.at + back + f32(side) * VEER * leftOf(back), FAR_SIGHT);
    isInSight = look(slid.spot, threat, FAR_SIGHT) == REACHED;
    if (slid.wall < 0 && isInSight) { turn += side; }
    course.runOut = select(0, stride, slid.wall < 0);
    course.at = slid.spot.at;
  }
  course.way = ${Way.away};
  return isInSight;
}

fn ascend(start: Spot, first: i32, home: i32, threat: vec2f, triangle: i32, isSeen: bool) -> i32 {
  let slope = klSlope(triangle);
  if (home >= 0) { selectKl(home, Sum_first); }
  var vertex = first;
  for (var step = 0; step < RETREAT_AHEAD; step++) {
    let last = spokeOf(vertex);
    var here = 0.0;
    var steepest = 0.0;
    var next = -1;
    var spoke = last;
    var probe = -1;
    // The vertex itself comes first, then its neighbours, and then the probes if none of those is safer.
    for (var i = -1; i < frame.triangleEnd; i++) {
      var rated = vertex;
      var run = 1.0;
      if (i > 0 && spoke == last) {
        probe++;
        if (probe == PROBES || (probe == 0 && (next >= 0 || isSeen))) { break; }
        rated = probeFrom(vertex, probe, widthAt(triangle));
      } else if (i >= 0) {
        spoke = onwardSpoke(spoke);
        rated = vertexAhead(spoke);
        run = costAlong(spoke);
      }
      if (rated < 0) { continue; }
      var safety = distance(pointOf(rated), threat);
      if (home >= 0) { safety += 2 * readInner(rated) / slope; }
      if (i < 0) { here = safety; }
      let rise = (safety - here) / run;
      if (rise <= steepest || (probe >= 0 && !sees(start, rated))) { continue; }
      steepest = rise;
      next = rated;
    }
    if (next < 0 || !sees(start, next)) { break; }
    vertex = next;
  }
  return vertex;
}

fn probeFrom(vertex: i32, probe: i32, width: f32) -> i32 {
  let start = Spot(pointOf(vertex), 0, spokeOf(vertex) >> 2);
  let angle = radians(360) * (f32(probe) + 0.5) / PROBES;
  return homeOf(slide(start, start.at + PROBE_WIDTHS * width * vec2f(cos(angle), sin(angle)), FAR_SIGHT).spot);
}
`;
