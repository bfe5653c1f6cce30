import { OF_OLD_LAYER } from "../../../crowd/world/changeLayers.js";
import { NEAREST_FLOOR } from "../nearestFloor.js";
import { RECORDS } from "../step/records.js";
import type { StepPass } from "../steps.js";
import { WALK } from "../walk.js";
import { constants } from "../wgsl.js";
import { RESTAND_AGENT } from "./restand.js";

/** Mirrors crowd/world/changeLayers.ts. */
export const CHANGE_LAYERS: StepPass = {
  name: "changeLayers",
  over: "agents",
  code: /* wgsl */ `${WALK}${RECORDS}${NEAREST_FLOOR}${RESTAND_AGENT}
${constants({ OF_OLD_LAYER })}

fn run(slot: i32) {
  let old = layer.number;
  if (agents[slot].profile == old) { return; }
  let exit = linkEnd(agents[slot].lastLink, Link_exit);
  agents[slot].layer = agents[slot].profile;
  enterLayer(agents[slot].layer);
  if (agents[slot].way != Way_crossing) { agents[slot].way = Way_none; }
  else if (linkWord(agents[slot].lastLink, Link_source) < 0) { setDown(slot, exit); }
  restandAgent(slot, old);
  agents[slot].home = -1;
  agents[slot].guide = -1;
  agents[slot].strikes = 0;
  agents[slot].climbSteps = 0;
  agents[slot].flags &= ~OF_OLD_LAYER;
  agents[slot].searchLeft = 0;

  let order = agents[slot].goal;
  if (goals[order].next >= 0) { agents[slot].quarry = goals[order].next + select(0, agents[slot].choice, agents[slot].leg == goals[order].leg); }
}`,
};
