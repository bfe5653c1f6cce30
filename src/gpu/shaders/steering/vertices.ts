import { Portal, PORTAL_WORDS, Tile, Vertex, VERTEX_WORDS } from "../../../kernel/tables.js";
import { constants, int, texels } from "../wgsl.js";

/** Mirrors steering/vertices.ts and kernel/home.ts. No round of a vertex is longer than the table has triangles. */
export const VERTICES = /* wgsl */ `
${constants({ Portal, PORTAL_WORDS, Vertex, VERTEX_WORDS })}

struct Tile { at: i32, slot: i32, firstVertex: i32, portalCount: i32, vertexCount: i32, exits: i32, columns: i32 }

fn vertexAt(edge: i32) -> i32 { return edgeWord(edge, Triangle_vertices); }
fn vertexAhead(edge: i32) -> i32 { return vertexAt(edgeAfter(edge)); }
fn costAlong(edge: i32) -> f32 { return bitcast<f32>(edgeWord(edge, Triangle_costs)); }
fn vertexWord(vertex: i32, word: i32) -> i32 { return trianglesWord(vertex * VERTEX_WORDS + word); }
fn spokeOf(vertex: i32) -> i32 { return vertexWord(vertex, Vertex_edge); }
fn pointOf(vertex: i32) -> vec2f { return startOf(spokeOf(vertex)); }

fn tileOf(vertex: i32) -> Tile {
  let at = vertexWord(vertex, Vertex_tile);
  ${texels("triangles", "at", 2)}
  return Tile(at, ${[Tile.slot, Tile.firstVertex, Tile.portalCount, Tile.vertexCount, Tile.exits, Tile.columns].map(int).join(", ")});
}

fn tileAtTriangle(triangle: i32) -> i32 {
  let vertices = shapeOf(triangle).extras;
  return vertexWord(max(vertices.x, max(vertices.y, vertices.z)), Vertex_tile);
}

/** The next spoke round a vertex, or -1 at a wall. */
fn onwardSpoke(spoke: i32) -> i32 { return twinOf(edgeBefore(spoke)); }

fn nextSpoke(spoke: i32) -> i32 {
  let next = onwardSpoke(spoke);
  if (next >= 0) { return next; }
  return firstSpoke(spoke);
}

fn firstSpoke(start: i32) -> i32 {
  var spoke = start;
  for (var i = 0; i < frame.triangleEnd; i++) {
    let twin = twinOf(spoke);
    if (twin < 0) { break; }
    spoke = edgeAfter(twin);
  }
  return spoke;
}

/** A word of a vertex's record as a portal, or -1 if it is none. */
fn portalWord(vertex: i32, word: i32) -> i32 {
  let tile = tileOf(vertex);
  let row = vertex - tile.firstVertex;
  if (row >= tile.portalCount) { return -1; }
  return jointWord(slotWord(tile.slot, Slot_portals) + row * PORTAL_WORDS + word);
}

fn identityOf(vertex: i32) -> i32 {
  let label = portalWord(vertex, Portal_label);
  return select(-label, vertex, label < 0);
}

fn homeOf(spot: Spot) -> i32 {
  var shape = shapeOf(spot.triangle);
  var home = 0;
  var least = HUGE;
  for (var corner = 0; corner < 3; corner++) {
    let gap = shape.corners[corner] - spot.at;
    if (shape.extras[corner] < 0 || dot(gap, gap) >= least) { continue; }
    least = dot(gap, gap);
    home = shape.extras[corner];
  }
  return home;
}
`;
