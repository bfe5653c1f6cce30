import { Box, BOX_STACK, BOX_WORDS } from "../../mesh/meshTables.js";
import { CLIMB_WEIGHT, DROP_WEIGHT } from "../../mesh/nearestFloor.js";
import { constants, int, reals, texels } from "./wgsl.js";

/** Mirrors mesh/nearestFloor.ts, for the floor underfoot. */
export const NEAREST_FLOOR = /* wgsl */ `
${constants({ BOX_STACK, BOX_WORDS, CLIMB_WEIGHT, DROP_WEIGHT })}

struct Box { low: vec3f, high: vec3f, content: i32 }

fn boxOf(box: i32) -> Box {
  ${texels("triangles", "box * BOX_WORDS", 2)}
  return Box(${reals(Box.min, 3)}, ${reals(Box.max, 3)}, ${int(Box.content)});
}

/** The squares of the gaps in height and in plan. In a float32 sum, a great height would swallow the other. */
fn gapsOf(low: vec3f, high: vec3f, query: vec3f) -> vec2f {
  let gap = max(max((low - query) * vec3f(1, CLIMB_WEIGHT, 1), (query - high) * vec3f(1, DROP_WEIGHT, 1)), vec3f(0));
  return vec2f(gap.y * gap.y, dot(gap.xz, gap.xz));
}

fn costOf(low: vec3f, high: vec3f, query: vec3f) -> f32 { return dot(gapsOf(low, high, query), vec2f(1)); }
fn costsLess(gaps: vec2f, other: vec2f) -> bool { return gaps.x - other.x < other.y - gaps.y; }

fn gapInPlan(box: Box, query: vec3f) -> f32 {
  let gap = max(box.low - query, query - box.high);
  return max(gap.x, gap.z);
}

fn projectInPlan(shape: Shape, query: vec2f) -> vec2f {
  var isInside = true;
  var best = HUGE;
  var nearest = query;
  for (var edge = 0; edge < 3; edge++) {
    let side = sideOf(shape, (edge + 2) % 3);
    let along = side.end - side.start;
    let onSide = side.start + saturate(dot(query - side.start, along) / dot(along, along)) * along;
    isInside = isInside && !turnsLeft(side.end - query, side.start - query);
    if (dot(onSide - query, onSide - query) >= best) { continue; }
    best = dot(onSide - query, onSide - query);
    nearest = onSide;
  }
  return select(nearest, query, isInside);
}

fn findFooting(root: i32, query: vec3f) -> Spot {
  var stack: array<i32, BOX_STACK>;
  var best = vec2f(0, HUGE);
  var found: Spot;
  var depth = 1;
  stack[0] = root;
  for (var visits = 0; depth > 0 && visits < 2 * frame.triangleEnd; visits++) {
    depth--;
    let box = boxOf(stack[depth]);
    if (!costsLess(gapsOf(box.low, box.high, query), best)) { continue; }
    if (box.content >= 0) {
      let nearer = i32(gapInPlan(boxOf(box.content + 1), query) < gapInPlan(boxOf(box.content), query));
      stack[depth] = box.content + 1 - nearer;
      stack[depth + 1] = box.content + nearer;
      depth += 2;
      continue;
    }
    let first = ~box.content >> 2;
    for (var triangle = first; triangle <= first + (~box.content & 3); triangle++) {
      let shape = shapeOf(triangle);
      let at = projectInPlan(shape, query.xz);
      let point = vec3f(at.x, heightAt(shape, at), at.y);
      if (!costsLess(gapsOf(point, point, query), best)) { continue; }
      best = gapsOf(point, point, query);
      found = Spot(at, point.y, triangle);
    }
  }
  return settle(found.triangle, found.at);
}
`;
