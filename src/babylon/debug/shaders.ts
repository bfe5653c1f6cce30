/*
 * Each shader in GLSL and in WGSL, so that neither engine fetches a compiler.
 *
 * A vertex is drawn `nudge` pixels from its place: x along the image of `heading`, and y across it. It is also moved
 * towards the eye by a share of its distance, which lifts it off the ground at any scale and leaves its pixel alone.
 * `lens` holds the size of a pixel in clip space, that share, and the sign of view-space z towards the eye.
 */

/** A vertex comes nearer by this many times its nudge too, or a mark would sink into ground that is seen aslant. */
const NUDGE_PULL = "2.5";

const GLSL_VERTEX = `
attribute vec3 position;
attribute vec3 heading;
attribute vec2 nudge;
attribute vec4 ink;
uniform mat4 worldView;
uniform mat4 projection;
uniform vec4 lens;
varying vec4 vInk;
void main() {
  vec3 seen = (worldView * vec4(position, 1.0)).xyz;
  bool isOrthographic = projection[2][3] == 0.0;
  float zoom = abs(projection[1][1]);
  float pull = lens.z + ${NUDGE_PULL} * length(nudge) * lens.y / (isOrthographic ? 2.0 : zoom);
  seen += min(pull, 0.5) * (isOrthographic ? vec3(0.0, 0.0, 2.0 * lens.w / zoom) : -seen);
  vec4 clip = projection * vec4(seen, 1.0);
  vec4 ahead = projection * (worldView * vec4(heading, 0.0));
  vec2 along = (ahead.xy * clip.w - clip.xy * ahead.w) / lens.xy;
  along = dot(along, along) > 0.0 ? normalize(along) : vec2(1.0, 0.0);
  vec2 shift = nudge.x * along + nudge.y * vec2(-along.y, along.x);
  gl_Position = vec4(clip.xy + shift * lens.xy * clip.w, clip.zw);
  vInk = ink;
}`;

const WGSL_VERTEX = `
attribute position: vec3f;
attribute heading: vec3f;
attribute nudge: vec2f;
attribute ink: vec4f;
uniform worldView: mat4x4f;
uniform projection: mat4x4f;
uniform lens: vec4f;
varying vInk: vec4f;
@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let lens = uniforms.lens;
  let projection = uniforms.projection;
  var seen = (uniforms.worldView * vec4f(vertexInputs.position, 1.0)).xyz;
  let isOrthographic = projection[2][3] == 0.0;
  let zoom = abs(projection[1][1]);
  let pull = lens.z + ${NUDGE_PULL} * length(vertexInputs.nudge) * lens.y / select(zoom, 2.0, isOrthographic);
  seen += min(pull, 0.5) * select(-seen, vec3f(0.0, 0.0, 2.0 * lens.w / zoom), isOrthographic);
  let clip = projection * vec4f(seen, 1.0);
  let ahead = projection * (uniforms.worldView * vec4f(vertexInputs.heading, 0.0));
  var along = (ahead.xy * clip.w - clip.xy * ahead.w) / lens.xy;
  along = select(vec2f(1.0, 0.0), normalize(along), dot(along, along) > 0.0);
  let shift = vertexInputs.nudge.x * along + vertexInputs.nudge.y * vec2f(-along.y, along.x);
  vertexOutputs.position = vec4f(clip.xy + shift * lens.xy * clip.w, clip.zw);
  vertexOutputs.vInk = vertexInputs.ink;
}`;

const glslFragment = (body: string): string => `varying vec4 vInk;\nvoid main() {\n${body}\n}`;
const wgslFragment = (body: string): string =>
  `varying vInk: vec4f;\n@fragment\nfn main(input: FragmentInputs) -> FragmentOutputs {\n${body}\n}`;

const CONTOURS = "28.0";
const [NEAR, MIDDLE, FAR] = ["1.0, 0.9, 0.45", "0.1, 0.6, 0.6", "0.17, 0.1, 0.4"];

/** Here the ink is the distance, the distance at the dark end, nothing, and the opacity. */
const GLSL_FIELD = `
  float share = vInk.x / vInk.y;
  float band = ${CONTOURS} * share;
  float contour = 1.0 - min(abs(fract(band) - 0.5) / max(fwidth(band), 1e-6), 1.0);
  if (vInk.w == 0.0) { discard; }
  float tone = 2.0 * pow(max(share, 1e-6), 0.75);
  vec3 fill = mix(mix(vec3(${NEAR}), vec3(${MIDDLE}), min(tone, 1.0)), vec3(${FAR}), max(tone - 1.0, 0.0));
  gl_FragColor = vec4(fill * (1.0 - 0.55 * contour), vInk.w);`;

const WGSL_FIELD = `
  let ink = fragmentInputs.vInk;
  let share = ink.x / ink.y;
  let band = ${CONTOURS} * share;
  let contour = 1.0 - min(abs(fract(band) - 0.5) / max(fwidth(band), 1e-6), 1.0);
  if (ink.w == 0.0) { discard; }
  let tone = 2.0 * pow(max(share, 1e-6), 0.75);
  let fill = mix(mix(vec3f(${NEAR}), vec3f(${MIDDLE}), min(tone, 1.0)), vec3f(${FAR}), max(tone - 1.0, 0.0));
  fragmentOutputs.color = vec4f(fill * (1.0 - 0.55 * contour), ink.w);`;

export const SHADERS = {
  glsl: { vertex: GLSL_VERTEX, plain: glslFragment("gl_FragColor = vInk;"), field: glslFragment(GLSL_FIELD) },
  wgsl: {
    vertex: WGSL_VERTEX,
    plain: wgslFragment("fragmentOutputs.color = fragmentInputs.vInk;"),
    field: wgslFragment(WGSL_FIELD),
  },
};
