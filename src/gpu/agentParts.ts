import { AGENT_LAYOUT } from "./recordLayout.js";

/** A million records do not fit one binding under WebGPU's default limits, so each is cut into three runs of words. */
export const PART_WORDS = Math.ceil(AGENT_LAYOUT.words / 3);

/** The members of each run, which has a buffer of its own. */
export const AGENT_PARTS = [0, 1, 2].map((part) =>
  AGENT_LAYOUT.members.slice(part * PART_WORDS, (part + 1) * PART_WORDS),
);

/** Turns each `agents[i].field` into a read of the buffer that holds the field. A whole record has no address. */
export function withAgentParts(code: string): string {
  return code.replace(/\bagents(?=\[)/g, (name, start: number) => {
    let end = start + name.length + 1;
    for (let depth = 1; depth > 0 && end < code.length; end++)
      depth += Number(code[end] === "[") - Number(code[end] === "]");
    return name + Math.floor(AGENT_LAYOUT.fields.indexOf(/\w+/.exec(code.slice(end))![0]) / PART_WORDS);
  });
}
