import { Search } from "../../../crowd/step/findNeighbours.js";
import { MOST_NEIGHBOURS } from "../../../crowd/step/grid.js";
import { constants } from "../wgsl.js";

/** Mirrors crowd/step/findNeighbours.ts. */
export const FIND_NEIGHBOURS = /* wgsl */ `
${constants({ Search, MOST_NEIGHBOURS })}

var<private> gaps: array<f32, MOST_NEIGHBOURS>;
var<private> nearest: array<i32, MOST_NEIGHBOURS>;

fn findNeighbours(slot: i32) {
  if (!isSolid(slot)) {
    agents[slot].neighbourCount = 0;
    return;
  }
  if (agents[slot].searchLeft > 0) { return; }
  let least = Search_least * (agents[slot].radius + frame.largestRadius);
  let most = min(least + Search_seconds * agents[slot].maxSpeed, Search_mostCells * frame.cellWidth);
  let last = agents[slot].searchRange;
  let range = min(max(Search_growth * last, select(2 * least, least, last > 0)), most);
  let count = pickNearest(slot, range);
  agents[slot].searchRange = select(range, max(sqrt(gaps[MOST_NEIGHBOURS - 1]), least / Search_growth), count == MOST_NEIGHBOURS);
  agents[slot].neighbourCount = keepVisible(slot, count);
  agents[slot].searchLeft = 1 - f32(slot & 7) * Search_stagger;
}

fn pickNearest(slot: i32, range: f32) -> i32 {
  let here = vec3f(agents[slot].x, agents[slot].y, agents[slot].z);
  let first = placeOf(here.xz - range);
  let span = min(placeOf(here.xz + range) - first + 1, vec2i(2 * Search_mostCells + 1));
  var limit = range * range;
  var count = 0;
  for (var cell = 0; cell < span.x * span.y; cell++) {
    var next = atomicLoad(&cells[cellOf(first + vec2i(cell % span.x, cell / span.x))]) - 1;
    for (var read = 0; read < Search_mostInCell && next >= 0; read++) {
      let other = next;
      next = contacts[other].next;
      let apart = vec3f(agents[other].x, agents[other].y, agents[other].z) - here;
      let gap = dot(apart, apart);
      if (gap >= limit || other == slot || !heeds(slot, other)) { continue; }
      count = min(count + 1, MOST_NEIGHBOURS);
      var rank = count - 1;
      for (; rank > 0 && gaps[rank - 1] > gap; rank--) {
        gaps[rank] = gaps[rank - 1];
        nearest[rank] = nearest[rank - 1];
      }
      gaps[rank] = gap;
      nearest[rank] = other;
      if (count == MOST_NEIGHBOURS) { limit = gaps[count - 1]; }
    }
  }
  return count;
}

fn keepVisible(slot: i32, count: i32) -> i32 {
  let here = agentSpot(slot);
  var kept = 0;
  for (var i = 0; i < count; i++) {
    let there = agentSpot(nearest[i]);
    let near = Search_corner * (agents[slot].radius + agents[nearest[i]].radius);
    var isSeen = look(here, there, Search_sight) == REACHED;
    for (var hand = 1; hand >= -1 && !isSeen && gaps[i] < near * near; hand -= 2) {
      let bend = (here.at + there.at) / 2 + f32(hand) * Search_bend * leftOf(there.at - here.at);
      let walked = walk(here, bend, Search_sight);
      isSeen = walked.result == REACHED && look(Spot(bend, 0, walked.triangle), there, Search_sight) == REACHED;
    }
    if (!isSeen) { continue; }
    contacts[slot].neighbours[kept] = nearest[i];
    kept++;
  }
  return kept;
}
`;
