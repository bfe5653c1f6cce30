import { TIER_SLACK, Search } from "../../../crowd/step/findNeighbours.js";
import { MOST_NEIGHBOURS } from "../../../crowd/step/grid.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/findNeighbours.ts. */
export const FIND_NEIGHBOURS = /* wgsl */ `
${constants({ Search, TIER_SLACK, MOST_NEIGHBOURS })}

var<private> scores: array<f32, MOST_NEIGHBOURS>;
var<private> nearest: array<i32, MOST_NEIGHBOURS>;

fn findNeighbours(slot: i32) {
  if (!isSolid(slot)) {
    agents[slot].neighbourCount = 0;
    return;
  }
  if (agents[slot].searchLeft > 0) { return; }
  if (agents[slot].searchRange == 0) { agents[slot].searchRange = 2 * Search_least; }
  var count = 0;
  for (var tier = 0; tier < frame.tierCount; tier++) { count = pickNearest(slot, tierAt(tier), count); }

  let radius = agents[slot].radius;
  var grain = radius;
  for (var i = 0; i < count; i++) { grain = min(grain, agents[nearest[i]].radius); }
  let isFull = count == MOST_NEIGHBOURS;
  let range = select(agents[slot].searchRange, sqrt(max(scores[MOST_NEIGHBOURS - 1], 0)), isFull);
  let growth = 1 + (Search_growth - 1) * select(1, grain / radius, isFull);
  let gap = min((range - 1) * 2 * grain, (Search_least - 1) * 2 * grain + Search_seconds * agents[slot].maxSpeed);
  agents[slot].searchRange = clamp(growth * range, Search_least, Search_most);
  agents[slot].searchRoom = max(Search_listTravel * gap, grain);
  agents[slot].searchLeft = 1 - f32(slot & 7) * Search_stagger;
  agents[slot].neighbourCount = keepVisible(slot, count);
}

fn pickNearest(slot: i32, tier: Tier, listed: i32) -> i32 {
  if ((agents[slot].avoidanceMask & tier.group) == 0) { return listed; }
  let here = feetOf(slot);
  let radius = agents[slot].radius;
  let travel = Search_seconds * agents[slot].maxSpeed;
  var count = listed;
  var worst = select(agents[slot].searchRange * agents[slot].searchRange, scores[MOST_NEIGHBOURS - 1], count == MOST_NEIGHBOURS);

  let widest = radius + tier.largest;
  let limit = worst + TIER_SLACK - Search_slight * (radius - tier.largest) / widest;
  if (limit < 0) { return count; }
  let range = min(sqrt(limit) * widest, Search_least * widest + travel);
  let first = placeOf(tier, here.xz - range);
  let span = min(placeOf(tier, here.xz + range) - first + 1, vec2i(1 << tier.bits));
  for (var cell = 0; cell < span.x * span.y; cell++) {
    var next = atomicLoad(&cells[cellOf(tier, first + vec2i(cell % span.x, cell / span.x))]) - 1;
    for (var read = 0; read < Search_mostInCell && next >= 0; read++) {
      let other = next;
      next = contacts[other].next;
      let apart = feetOf(other) - here;
      let square = dot(apart, apart);
      let radii = radius + agents[other].radius;
      let score = (square + Search_slight * (radius - agents[other].radius) * radii) / (radii * radii);
      let most = Search_least * radii + travel;
      if (score > worst || other == slot || square > most * most) { continue; }
      if (score == worst && count == MOST_NEIGHBOURS && other > nearest[count - 1]) { continue; }
      count = min(count + 1, MOST_NEIGHBOURS);
      var rank = count - 1;
      for (; rank > 0 && scores[rank - 1] >= score; rank--) {
        if (scores[rank - 1] == score && nearest[rank - 1] < other) { break; }
        scores[rank] = scores[rank - 1];
        nearest[rank] = nearest[rank - 1];
      }
      scores[rank] = score;
      nearest[rank] = other;
      if (count == MOST_NEIGHBOURS) { worst = scores[count - 1]; }
    }
  }
  return count;
}

fn keepVisible(slot: i32, count: i32) -> i32 {
  var kept = 0;
  for (var i = 0; i < count; i++) {
    if (agents[slot].triangle != agents[nearest[i]].triangle && !isInSight(slot, nearest[i])) { continue; }
    contacts[slot].neighbours[kept] = nearest[i];
    kept++;
  }
  return kept;
}

fn isInSight(slot: i32, other: i32) -> bool {
  let here = agentSpot(slot);
  let there = agentSpot(other);
  let slack = Search_storey * min(agents[slot].radius, agents[other].radius) + frame.skin;
  var isSeen = isClearLine(here, there, slack);
  let isNear = distance(feetOf(slot), feetOf(other)) < Search_corner * (agents[slot].radius + agents[other].radius);
  // One loop tries the four bent lines, because each call of a walk is compiled afresh.
  for (var line = 0; line < 4 && isNear && !isSeen; line++) {
    if (line == 3) { enterLayer(agents[other].layer); }
    let start = agentSpot(select(slot, other, line == 3));
    let end = agentSpot(select(other, slot, line == 3));
    var bend = (start.at + end.at) / 2 + f32(1 - 2 * line) * Search_bend * leftOf(end.at - start.at);
    if (line > 1) { bend = bendPastWall(start, end.at, slack); }
    let walked = walk(start, bend, Search_sight);
    isSeen = walked.result == REACHED && isClearLine(Spot(bend, 0, walked.triangle), end, slack);
  }
  if (layer.number != agents[slot].layer) { enterLayer(agents[slot].layer); }
  return isSeen;
}

fn isClearLine(start: Spot, end: Spot, slack: f32) -> bool {
  let walked = walk(start, end.at, Search_sight);
  if (walked.result != REACHED) { return false; }
  return walked.triangle == end.triangle || abs(heightAt(shapeOf(walked.triangle), end.at) - end.y) <= slack;
}

/** With no wall between, it is the start. */
fn bendPastWall(start: Spot, end: vec2f, slack: f32) -> vec2f {
  let wall = walk(start, end, Search_sight).result;
  if (wall < 0) { return start.at; }
  let along = normalize(startOf(edgeAfter(wall)) - startOf(wall));
  let run = dot(end - start.at, along);
  return start.at + (run + select(slack, -slack, run < 0)) * along;
}
`;
