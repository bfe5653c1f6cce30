import { AT_HOME, NOT_NEAR } from "../../../steering/climb.js";
import { constants } from "../wgsl.js";

/** Mirrors steering/climb.ts. */
export const CLIMB = /* wgsl */ `
${constants({ AT_HOME, NOT_NEAR })}

/** The link by which the last step went, or -1, and what that step cost. */
struct Climb { link: i32, cost: f32 }
var<private> climb: Climb;

fn nextOnClimb(vertex: i32, home: i32) -> i32 {
  climb.link = -1;
  selectLevel(home, 0);
  if (HAS_TERRAIN && kl.wall == home) { return cheapestNeighbour(vertex, home); }
  let near = nextNearHome(vertex, home);
  if (near != NOT_NEAR) { return near; }
  selectFinest(home, vertex);
  return highestNeighbour(vertex);
}

fn nextNearHome(vertex: i32, home: i32) -> i32 {
  selectLevel(home, 0);
  var before = AT_HOME;
  var onTrail = home;
  var trailSpoke = -1;
  for (var left = kl.vertexSpan; left > 0; left--) {
    if (onTrail == vertex) { return before; }
    trailSpoke = recordOf(kl.wall, onTrail);
    if (trailSpoke >= 0) { break; }
    before = onTrail;
    onTrail = highestNeighbour(onTrail);
  }
  let spoke = recordOf(kl.wall, vertex);
  if (spoke < 0 || trailSpoke < 0) { return NOT_NEAR; }
  return neighbourOf(spoke + sign(trailSpoke - spoke)).vertex;
}

fn cheapestNeighbour(vertex: i32, home: i32) -> i32 {
  climb.link = -1;
  if (vertex == home) { return AT_HOME; }
  selectFinest(home, vertex);
  let here = readInner(vertex);
  let hub = vertexOf(vertex);
  var least = HUGE;
  var best = AT_HOME;
  for (var record = hub.first; record < hub.end; record++) {
    let neighbour = neighbourOf(record);
    let there = readInner(neighbour.vertex);
    if (there >= here || there + kl.damping * neighbour.length >= least) { continue; }
    least = there + kl.damping * neighbour.length;
    best = neighbour.vertex;
    climb = Climb(max(~neighbour.edge, -1), neighbour.length);
  }
  return best;
}

fn highestNeighbour(vertex: i32) -> i32 {
  let hub = vertexOf(vertex);
  var highest = -HUGE;
  var best = vertex;
  for (var record = hub.first; record < hub.end; record++) {
    let neighbour = neighbourOf(record).vertex;
    let row = rowOf(neighbour);
    if (row < 0) { continue; }
    let height = logKernelAt(row + kl.columns[0]);
    if (height <= highest) { continue; }
    highest = height;
    best = neighbour;
  }
  return best;
}
`;
