import { type Answer, MOST_RANKED } from "../crowd/query/answer.js";
import { Shape } from "../crowd/query/question.js";
import { QuestionGrid } from "../crowd/query/questionGrid.js";
import type { Roster } from "../crowd/state/roster.js";
import { MAX_MAGNITUDE } from "../mesh/checks.js";
import { Box, BOX_WORDS } from "../mesh/meshTables.js";
import { Words } from "../mesh/words.js";
import { Ask, ASK_WORDS, Head, HEAD_WORDS } from "./shaders/query/findMembers.js";

/** Questions as the shaders read them. */
export interface PackedQuestions {
  readonly questions: Words;
  /** The start of `keys`, before anybody is found. */
  readonly keys: Int32Array;
  /** For each ranked key, whose it is. */
  readonly owners: readonly Answer[];
  readonly hasUnranked: boolean;
}

export function packQuestions(answers: readonly Answer[], roster: Roster): PackedQuestions {
  const { x, z, scale, side, starts, entries } = new QuestionGrid(answers);
  const firstAsk = HEAD_WORDS + starts.length + entries.length;
  const questions = new Words(firstAsk + answers.length * ASK_WORDS);
  const { ints, floats } = questions;
  const owners: Answer[] = [];
  const keys = [0];
  let hasUnranked = false;
  answers.forEach((answer, place) => {
    const { question } = answer;
    const at = firstAsk + place * ASK_WORDS;
    const limit = question.limit <= MOST_RANKED ? question.limit : 0;
    hasUnranked ||= limit === 0;
    ints[at + Ask.shape] = question.shape;
    ints[at + Ask.limit] = limit;
    ints[at + Ask.firstKey] = keys.length;
    for (let i = 0; i < limit; i++) {
      owners.push(answer);
      keys.push(question.shape === Shape.one ? question.slot : -1);
    }
    if (question.shape === Shape.one) return;
    ints[at + Ask.swarm] = question.swarm;
    floats.set([answer.x, answer.y, answer.z], at + Ask.at);
    floats[at + Ask.reach] = Math.min(question.reach, MAX_MAGNITUDE);
    floats[at + Ask.span] = Math.min(question.reach, farthestFrom(answer, roster));
    if (question.shape !== Shape.ray) return;
    const { along, body } = question;
    floats.set([along.x, along.y, along.z], at + Ask.along);
    floats[at + Ask.rise] = (body.top + body.bottom) / 2;
    floats[at + Ask.girth] = Math.hypot(body.radius, (body.top - body.bottom) / 2);
  });
  floats[Head.x] = x;
  floats[Head.z] = z;
  floats[Head.scale] = scale;
  ints[Head.side] = side;
  ints[Head.entries] = HEAD_WORDS + starts.length;
  ints[Head.asks] = firstAsk;
  ints[Head.slotBits] = 32 - Math.clz32(roster.agents.end | 1);
  ints[Head.ranked] = owners.length;
  ints.set(starts, HEAD_WORDS);
  ints.set(entries, ints[Head.entries]);
  return { questions, keys: Int32Array.from(keys), owners, hasUnranked };
}

/** How far it is to the level's far corner. */
function farthestFrom({ x, y, z }: Answer, { tables }: Roster): number {
  const box = tables.triangles.floats.subarray(tables.root * BOX_WORDS);
  const gaps = [x, y, z].map((at, axis) => Math.max(at - box[Box.min + axis], box[Box.max + axis] - at));
  return Math.hypot(...gaps);
}
