import { Shape } from "../../../crowd/query/question.js";
import { CHECKPOINT_WORDS, CHECKPOINTS } from "../../checkpoints.js";
import { constants } from "../wgsl.js";

/**
 * The head of `questions`: the `QuestionGrid`'s corner, scale and side; where its entries and the questions begin; the bits
 * of a key that hold the slot; and how many keys are ranked. The grid's starts follow.
 */
export const Head = { x: 0, z: 1, scale: 2, side: 3, entries: 4, asks: 5, slotBits: 6, ranked: 7 } as const;
export const HEAD_WORDS = 8;

/**
 * One question. A ray tests the ball of radius `girth` round a point `rise` above a member's feet, both times its scale. A
 * question with a limit has so many keys from `firstKey` on, whose ranges are shares of `span`.
 */
export const Ask = {
  shape: 0,
  swarm: 1,
  at: 2,
  reach: 5,
  limit: 6,
  firstKey: 7,
  along: 8,
  rise: 11,
  girth: 12,
  span: 13,
} as const;
export const ASK_WORDS = 14;

/** A member that may answer a question. The slot is -1 where nobody does. For a ranked key, the question is not set. */
export const Hit = { slot: 0, question: 1, checkpoint: 2 } as const;
export const HIT_WORDS = Hit.checkpoint + CHECKPOINT_WORDS;

/** `keys` has the count of the unranked, the ranked keys, and then a question and a slot for each that is unranked. */
const COMMON = /* wgsl */ `
${constants({ Ask, ASK_WORDS, Head, HEAD_WORDS, Shape })}
const NOBODY = 0xffffffffu;

fn askReal(at: i32) -> f32 { return bitcast<f32>(questions[at]); }
fn askVector(at: i32) -> vec3f { return vec3f(askReal(at), askReal(at + 1), askReal(at + 2)); }
`;

/** The twin of `QuestionGrid.offerAll`. It may let a few more through, since `Answer.offer` has the last word. */
export const SCAN_MEMBERS = /* wgsl */ `${COMMON}
fn run(slot: i32) {
  if (agents[slot].swarm == 0) { return; }
  let feet = vec3f(agents[slot].x, agents[slot].y, agents[slot].z);
  let side = questions[Head_side];
  let place = vec2i(clamp((feet.xz - vec2f(askReal(Head_x), askReal(Head_z))) * askReal(Head_scale), vec2f(0), vec2f(f32(side - 1))));
  let cell = HEAD_WORDS + place.y * side + place.x;
  for (var i = questions[cell]; i < questions[cell + 1]; i++) {
    let question = questions[questions[Head_entries] + i];
    let ask = questions[Head_asks] + question * ASK_WORDS;
    if (questions[ask + Ask_swarm] != agents[slot].swarm) { continue; }
    var to = feet - askVector(ask + Ask_at);
    var reach = askReal(ask + Ask_reach);
    if (questions[ask + Ask_shape] == Shape_ray) {
      let along = askVector(ask + Ask_along);
      to.y += agents[slot].scale * askReal(ask + Ask_rise);
      to -= clamp(dot(to, along), 0, reach) * along;
      reach = agents[slot].scale * askReal(ask + Ask_girth);
    }
    if (length(to) > reach + frame.skin) { continue; }
    if (questions[ask + Ask_limit] > 0) { rank(ask, slot, min(length(to) / (askReal(ask + Ask_span) + frame.skin), 1)); } else { list(question, slot); }
  }
}

/** Each key that loses its place tries the next, so the least end up in order whichever thread comes first. */
fn rank(ask: i32, slot: i32, share: f32) {
  let bits = u32(questions[Head_slotBits]);
  // The root spends more of the bits on those that are near.
  var key = (u32(sqrt(share) * 0.99 * f32(1u << (32 - bits))) << bits) | u32(slot);
  let first = questions[ask + Ask_firstKey];
  let end = first + questions[ask + Ask_limit];
  if (key > atomicLoad(&keys[end - 1])) { return; }
  for (var at = first; at < end && key != NOBODY; at++) { key = max(key, atomicMin(&keys[at], key)); }
}

fn list(question: i32, slot: i32) {
  let place = atomicAdd(&keys[0], 1);
  if (place >= u32(frame.itemEnd - questions[Head_ranked])) { return; }
  let at = 1 + questions[Head_ranked] + 2 * i32(place);
  atomicStore(&keys[at], u32(question));
  atomicStore(&keys[at + 1], u32(slot));
}`;

export const GATHER_HITS = /* wgsl */ `${COMMON}${CHECKPOINTS}
struct Hit { slot: i32, question: i32, checkpoint: Checkpoint }

fn run(i: i32) {
  let place = i - questions[Head_ranked];
  var slot = -1;
  if (place < 0) {
    let key = atomicLoad(&keys[1 + i]);
    if (key != NOBODY) { slot = i32(key & ((1u << u32(questions[Head_slotBits])) - 1)); }
  } else if (u32(place) < atomicLoad(&keys[0])) {
    hits[i].question = i32(atomicLoad(&keys[1 + i + place]));
    slot = i32(atomicLoad(&keys[2 + i + place]));
  }
  hits[i].slot = slot;
  if (slot >= 0) { hits[i].checkpoint = checkpointOf(slot); }
}`;
