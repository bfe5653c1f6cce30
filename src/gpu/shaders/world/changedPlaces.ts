import { Place } from "../../../crowd/world/changedPlaces.js";

/** Mirrors crowd/world/changedPlaces.ts. It needs `WALK`, and the buffer `places`. */
export const CHANGED_PLACES = /* wgsl */ `
fn isInPlaces(at: vec2f) -> bool { return mayMeetPlaces(at, at, 0); }

fn mayMeetPlaces(start: vec2f, end: vec2f, mostLength: f32) -> bool {
  let gap = distance(start, end);
  let along = select(vec2f(1, 0), (end - start) / max(gap, TINY), gap > 0);
  let major = max(mostLength, gap) / 2;
  let minor = sqrt(max((major - gap / 2) * (major + gap / 2), 0));
  let reach = vec2f(length(vec2f(major, minor) * along), length(vec2f(minor, major) * along));
  for (var i = 0; i < frame.placeCount; i++) {
    let offset = vec2f(places[i][${Place.x}], places[i][${Place.z}]) - (start + end) / 2;
    let halves = vec2f(places[i][${Place.halfX}], places[i][${Place.halfZ}]);
    if (any(abs(offset) > reach + halves) || abs(dot(offset, along)) > major + dot(halves, abs(along))) { continue; }
    if (abs(wedge(along, offset)) <= minor + dot(halves.yx, abs(along))) { return true; }
  }
  return false;
}
`;
