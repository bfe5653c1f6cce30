import { WORKGROUP_SIZE } from "../prelude.js";
import { LOG_OF_ZERO } from "./kernelTexture.js";

/** Stands for an infinite distance. A power of two, so that it is the same in float32. */
export const FAR = 2 ** 100;
/** The vertices are dispatched in rows of this many workgroups, as one dimension takes only 65,535. */
export const GROUPS_A_ROW = 16;

/** Equations 34 and 35, with a thread for each vertex. A row of the texture has `row` texels. */
export const shaderFor = (row: number): string => /* wgsl */ `
struct Query { innerCount: i32, wallCount: i32, home: i32, isTv: i32 }

@group(0) @binding(0) var kernel: texture_2d<f32>;
@group(0) @binding(1) var<uniform> query: Query;
@group(0) @binding(2) var<storage, read_write> distances: array<f32>;

const FAR = ${FAR}f;
const LEAST_LOG = ${LOG_OF_ZERO / 2}f;

fn logsOf(vertex: i32, group: i32) -> vec4f {
  let texel = u32(group * query.innerCount + vertex);
  return textureLoad(kernel, vec2u(texel % ${row}u, texel / ${row}u), 0);
}

// WGSL promises nothing of an exp that underflows.
fn probabilities(logs: vec4f) -> vec4f {
  return select(vec4f(0), exp(max(logs, vec4f(-80))), logs > vec4f(-80));
}

fn innerDistance(vertex: i32) -> f32 {
  var sum = vec4f(0);
  var sharesWall = false;
  for (var group = 0; 4 * group < query.wallCount; group++) {
    let logP = logsOf(query.home, group);
    let logQ = logsOf(vertex, group);
    let p = probabilities(logP);
    sharesWall = sharesWall || any(min(logP, logQ) > vec4f(LEAST_LOG));
    if (query.isTv != 0) {
      sum += abs(p - probabilities(logQ));
    } else {
      sum += p * (logP - logQ);
    }
  }
  return select(FAR, max(dot(sum, vec4f(1)), 0), sharesWall);
}

// A wall vertex's row is 1 in its own column, and 0 in the others.
fn wallDistance(column: i32) -> f32 {
  let logP = logsOf(query.home, column / 4);
  if (query.isTv == 0 || logP[column % 4] < LEAST_LOG) { return FAR; }
  return 2 - 2 * probabilities(logP)[column % 4];
}

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let vertex = i32(id.y * ${GROUPS_A_ROW * WORKGROUP_SIZE}u + id.x);
  if (vertex < query.innerCount) {
    distances[vertex] = innerDistance(vertex);
  } else if (vertex < query.innerCount + query.wallCount) {
    distances[vertex] = wallDistance(vertex - query.innerCount);
  }
}
`;
