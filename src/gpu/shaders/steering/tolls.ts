import { TOLL_SIGHT } from "../../../steering/tolls.js";

/** Mirrors steering/tolls.ts. */
export const TOLLS = /* wgsl */ `
fn isTolled(start: Spot, end: Spot) -> bool { return frame.hasTolls == 1 && meetsToll(start, end.at, false); }
fn leadsIntoJam(start: Spot, waypoint: vec2f) -> bool { return frame.hasTolls == 1 && meetsToll(start, waypoint, true); }
fn hasToll(triangle: i32) -> bool { return frame.hasTolls == 1 && trianglesWord(triangle * TRIANGLE_WORDS + Triangle_isTolled) == 1; }

fn meetsToll(start: Spot, end: vec2f, countsLast: bool) -> bool {
  var triangle = transfer(start, Triangle_delaunay).triangle;
  var entry = -1;
  for (var i = 0; i < ${TOLL_SIGHT}; i++) {
    let exit = exitOf(shapeOf(triangle), triangle, entry, start.at, end);
    entry = -1;
    if (exit >= 0) { entry = twinOf(exit); }
    if (hasToll(triangle)) { return countsLast || entry >= 0; }
    if (entry < 0) { break; }
    triangle = entry >> 2;
  }
  return false;
}
`;
