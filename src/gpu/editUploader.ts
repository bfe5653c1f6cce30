import { AgentFlag } from "../crowd/state/records.js";
import type { Roster } from "../crowd/state/roster.js";
import { Edit, type SlotTable } from "../crowd/state/slotTable.js";
import { Words } from "../mesh/words.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { GpuState } from "./gpuState.js";
import { Pass } from "./pass.js";
import { AGENT_LAYOUT, copyFields, GOAL_LAYOUT, type RecordLayout } from "./recordLayout.js";

/** The slot, the bits of `Edit`, and whether the agent is watched. The record follows. */
const HEADER_WORDS = 3;
/** A new swarm goes up in batches, each with a submit, so that the staging memory stays small. */
const BATCH_RECORDS = 8192;

/** An edit has an agent decide anew, and may outdate its news. */
const AGENT_OPENING = /* wgsl */ `
  agents[edit.slot].flags &= ~${AgentFlag.cruising};
  if ((edit.bits & ${Edit.whole}) != 0) { forgetNews(edit.slot, edit.record.id); }
  outbox.entries[edit.slot].bits = (outbox.entries[edit.slot].bits & ~Mail_watched) | (Mail_watched * edit.isWatched);`;

function applyEdits(layout: RecordLayout, record: string, opening: string): string {
  return /* wgsl */ `
struct Edit { slot: i32, bits: i32, isWatched: i32, record: ${layout.name} }

fn run(i: i32) {
  let edit = edits[i];
  ${opening}
  if ((edit.bits & ${Edit.whole}) != 0) {
    ${copyFields(layout.fields, record, "edit.record")}
  } else {
    ${copyFields(layout.settings, record, "edit.record")}
  }
}`;
}

/** Sends the GPU the records that the game has edited, and no others. */
export class EditUploader {
  readonly passes: readonly [agents: Pass, goals: Pass];
  /** One for each pass, so that neither waits for the other. */
  private readonly buffers: GpuBuffer[];
  private batch = new Words(0);

  constructor(
    private readonly state: GpuState,
    private readonly roster: Roster,
  ) {
    this.buffers = [0, 1].map(() => new GpuBuffer(state.engine, "edits"));
    const createPass = (name: string, code: string, buffer: GpuBuffer): Pass =>
      new Pass(state, { name, over: "items", code }, [
        { name: "edits", space: "storage, read", type: "array<Edit>", buffer },
      ]);
    this.passes = [
      createPass("applyAgentEdits", applyEdits(AGENT_LAYOUT, "agents[edit.slot]", AGENT_OPENING), this.buffers[0]),
      createPass("applyGoalEdits", applyEdits(GOAL_LAYOUT, "goals[edit.slot]", ""), this.buffers[1]),
    ];
  }

  upload(): void {
    const { agents, goals } = this.roster;
    this.state.resize(agents.end, goals.end);
    this.uploadTable(agents, 0);
    this.uploadTable(goals, 1);
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.dispose();
  }

  private uploadTable(table: SlotTable, kind: number): void {
    const stride = HEADER_WORDS + table.realCount + table.intCount;
    for (let first = 0; first < table.editedCount; first += BATCH_RECORDS) {
      const count = Math.min(BATCH_RECORDS, table.editedCount - first);
      if (this.batch.ints.length < count * stride) this.batch = new Words(Math.min(2 * count, BATCH_RECORDS) * stride);
      for (let i = 0; i < count; i++) this.pack(table, table.edited[first + i], i * stride);
      this.buffers[kind].write(this.batch.ints, count * stride);
      this.passes[kind].run(count);
    }
    table.forgetEdits();
  }

  private pack(table: SlotTable, slot: number, start: number): void {
    const { ints, floats } = this.batch;
    const { realCount, intCount } = table;
    ints[start] = slot;
    ints[start + 1] = table.edits[slot];
    ints[start + 2] = table === this.roster.agents && this.roster.watched.has(slot) ? 1 : 0;
    let at = start + HEADER_WORDS;
    for (let i = 0; i < realCount; i++) floats[at++] = table.reals[slot * realCount + i];
    for (let i = 0; i < intCount; i++) ints[at++] = table.ints[slot * intCount + i];
  }
}
