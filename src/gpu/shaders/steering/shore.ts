import { Gate, GATE_WORDS, NO_TOLL } from "../../../kernel/terrainTables.js";
import { CLEARLY_NEARER } from "../../../steering/shore.js";
import { constants, int, reals, texels } from "../wgsl.js";

/** Mirrors steering/shore.ts. It needs `TERRAIN` and `NEAREST_FLOOR`. */
export const SHORE = /* wgsl */ `
${constants({ CLEARLY_NEARER, GATE_WORDS, NO_TOLL })}

/** The island is -1 if there is no gate, and the point is then the target. */
struct Gateway { point: vec3f, island: i32 }

fn findShore(start: Spot, goal: Spot) -> Spot {
  let own = islandOf(start.triangle);
  let gate = findGate(own, goal);
  let isLinked = HAS_TERRAIN && gate.island < 0 && islandWord(own, Island_terrain) > 0;
  var least = HUGE;
  var shore = start;
  for (var i = -1; i < select(0, layer.islandCount, isLinked); i++) {
    if (i >= 0 && (i == own || !leadsTo(own, i))) { continue; }
    let root = islandWord(select(i, select(gate.island, own, gate.island < 0), i < 0), Island_box);
    let box = boxOf(root);
    let outside = max(max(box.low - gate.point, gate.point - box.high).xz, vec2f(0));
    if (dot(outside, outside) >= least) { continue; }
    let place = findFooting(root, gate.point);
    let point = vec3f(place.at.x, place.y, place.at.y);
    let gap = costOf(point, point, gate.point);
    if (gap >= least) { continue; }
    least = CLEARLY_NEARER * gap;
    shore = place;
  }
  return shore;
}

fn findGate(own: i32, goal: Spot) -> Gateway {
  let column = islandWord(islandOf(goal.triangle), Island_toll) - 1;
  var leastToll = NO_TOLL - 1;
  var leastGap = HUGE;
  var best = Gateway(vec3f(goal.at.x, goal.y, goal.at.y), -1);
  for (var gate = 0; column >= 0 && gate < layer.gateCount; gate++) {
    ${texels("gates", "gate * GATE_WORDS", 2)}
    let toll = gatesWord(${int(Gate.tolls)} + column);
    if (toll > leastToll || !leadsTo(own, ${int(Gate.island)})) { continue; }
    let start = ${reals(Gate.start, 3)};
    let along = ${reals(Gate.end, 3)} - start;
    let point = start + saturate(dot(goal.at - start.xz, along.xz) / max(dot(along.xz, along.xz), TINY)) * along;
    let gap = dot(point.xz - goal.at, point.xz - goal.at);
    if (toll == leastToll && gap >= leastGap) { continue; }
    leastToll = toll;
    leastGap = gap;
    best = Gateway(point, ${int(Gate.island)});
  }
  return best;
}
`;
