import { AT_HOME, LONGEST_TRAIL, NOT_NEAR } from "../../../steering/climb.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/climb.ts. Its ways of taking a step share one loop, so that they read KL from one place. */
export const CLIMB = /* wgsl */ `
${constants({ AT_HOME, LONGEST_TRAIL, NOT_NEAR })}

/** The link by which the last step went, or -1, and what that step cost. */
struct Climb { link: i32, cost: f32 }
var<private> climb: Climb;

/** The step from a vertex round the wall, or NOT_NEAR. It holds only where the trail has come beside the wall too. */
struct WallStep { meetsTrail: bool, next: i32 }

/** If it must be near, a vertex that is neither on the trail nor beside the first tap's wall gives NOT_NEAR. */
fn nextOnClimb(vertex: i32, home: i32, mustBeNear: bool) -> i32 {
  climb.link = -1;
  selectKl(home, Sum_first);
  let source = select(-1, columns.tile.firstVertex + columnOf(0), columns.wall < 0);
  let wanted = identityOf(vertex);
  var before = AT_HOME;
  var onTrail = home;
  for (var left = LONGEST_TRAIL; left >= 0; left--) {
    let here = identityOf(onTrail);
    if (here == wanted) { return before; }
    var hasEnded = left == 0;
    if (source >= 0) {
      hasEnded |= here == identityOf(source);
    } else {
      let step = stepRoundWall(columns.wall, wanted, here);
      if (step.meetsTrail && step.next >= 0) { return step.next; }
      hasEnded |= step.meetsTrail;
    }
    if (hasEnded && mustBeNear) { break; }
    let next = bestNeighbour(select(onTrail, vertex, hasEnded), source == home);
    if (hasEnded) { return next; }
    before = onTrail;
    onTrail = next;
  }
  return NOT_NEAR;
}

/** The inner neighbours of a wall vertex form a chain. This goes along it, from one identity towards another. */
fn stepRoundWall(wall: i32, start: i32, trail: i32) -> WallStep {
  var step = WallStep(false, NOT_NEAR);
  var last = NOT_NEAR;
  var takesNext = false;
  var spoke = firstSpoke(wall);
  for (var i = 0; i < frame.triangleEnd; i++) {
    spoke = onwardSpoke(spoke);
    if (spoke < 0) { break; }
    let neighbour = vertexAhead(spoke);
    if (neighbour < 0) { continue; }
    let identity = identityOf(neighbour);
    if (takesNext) { step.next = neighbour; }
    takesNext = identity == start && !step.meetsTrail;
    if (identity == start && step.meetsTrail) { step.next = last; }
    step.meetsTrail |= identity == trail;
    last = neighbour;
  }
  return step;
}

/** The neighbour with the least KL. If costs count, it is the cheapest by edge or link of those with less KL. */
fn bestNeighbour(vertex: i32, countsCosts: bool) -> i32 {
  var here = HUGE;
  var least = HUGE;
  var best = select(vertex, AT_HOME, countsCosts);
  var isLower = false;
  var link = -1;
  if (HAS_TERRAIN && countsCosts) { link = portalWord(vertex, Portal_link); }
  let first = spokeOf(vertex);
  var spoke = first;
  // The vertex itself comes first if costs count, then the links, and then the spokes.
  for (var i = -i32(countsCosts); spoke >= 0 && i < frame.triangleEnd + layer.linkCount; i++) {
    var neighbour = vertex;
    var way = Climb(link, 0);
    if (HAS_TERRAIN && i >= 0 && link >= 0) {
      neighbour = linkWord(link, Link_vertex);
      way.cost = bitcast<f32>(linkWord(link, Link_length));
      link = linkWord(link, Link_next);
    } else if (i >= 0) {
      neighbour = vertexAhead(spoke);
      way.cost = costAlong(spoke);
      spoke = onwardSpoke(spoke);
      if (spoke == first) { spoke = -1; }
    }
    if (neighbour < 0) { continue; }
    let there = readInner(neighbour);
    let total = there + select(0, layer.damping * way.cost, countsCosts);
    if (i < 0) {
      here = there;
    } else if (select(!isLower, total < least, (there < here) == isLower)) {
      isLower = there < here;
      least = total;
      best = neighbour;
      climb = way;
    }
  }
  return best;
}
`;
