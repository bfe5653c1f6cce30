import type { Profiler } from "node:inspector";
import { Session } from "node:inspector/promises";
import type { LoadedLevel } from "../crowds/crowdLibrary.js";
import { findGround, type Ground } from "../polygons.js";
import { percent, type Row } from "../table.js";
import { agentFor, type Chase, DT, placesFor, setTargets, timeChase } from "../timeChase.js";
import { CHASE, chase, WARM_UP } from "./chase.js";
import type { Report } from "./report.js";

const ROUNDS = 3;
const SAMPLE_MICROSECONDS = 200;
/** A phase under this share of the frame, with avoidance and without, counts among the rest. */
const LEAST_SHARE = 0.01;
const REST = "the rest of `update`";

export const phases: Report = {
  title: "Where a frame of the chase goes, by the samples of a CPU profile",
  levels: chase.levels,
  async measure({ navMesh }, [ours]) {
    const [level, ground] = [await ours.load(navMesh), findGround(navMesh)];
    const shares: Map<string, number>[] = [];
    for (const avoidance of [false, true]) {
      await timeChase([level], ground, { ...WARM_UP, avoidance });
      const profiles: Profiler.Profile[] = [];
      for (let seed = 1; seed <= ROUNDS; seed++) {
        profiles.push(await profileChase(level, ground, { ...CHASE, avoidance, seed }));
      }
      shares.push(shareByPhase(profiles));
    }
    level.dispose();
    const most = (name: string): number => Math.max(...shares.map((own) => own.get(name) ?? 0));
    const names = [...new Set(shares.flatMap((own) => [...own.keys()]))].filter((name) => most(name) >= LEAST_SHARE);
    const describe = (phase: string, [off, on]: number[]): Row => ({
      phase,
      "avoidance off, %": percent(off),
      "avoidance on, %": percent(on),
    });
    return [
      ...names
        .sort((a, b) => most(b) - most(a))
        .map((name) =>
          describe(
            `\`${name}\``,
            shares.map((own) => own.get(name) ?? 0),
          ),
        ),
      describe(
        REST,
        shares.map((own) => names.reduce((left, name) => left - (own.get(name) ?? 0), 1)),
      ),
    ];
  },
};

async function profileChase(level: LoadedLevel, ground: Ground, item: Chase): Promise<Profiler.Profile> {
  const { places, refuge } = placesFor(ground, item);
  const crowd = level.createCrowd(places, agentFor(ground, item.count, item.avoidance), item.avoidance);
  setTargets(crowd, item, refuge);
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
  await session.post("Profiler.start");
  for (let frame = 0; frame < item.frames; frame++) crowd.update(DT);
  const { profile } = await session.post("Profiler.stop");
  session.disconnect();
  crowd.dispose();
  return profile;
}

/** Each function that the back end's step calls is a phase, with all that it calls. Shares are of the library's samples. */
function shareByPhase(profiles: Profiler.Profile[]): Map<string, number> {
  const samples = new Map<string, number>();
  let total = 0;
  for (const { nodes } of profiles) {
    const byId = new Map(nodes.map((node) => [node.id, node]));
    const callsOf = ({ children = [] }: Profiler.ProfileNode) => children.map((id) => byId.get(id)!);
    const samplesUnder = (node: Profiler.ProfileNode): number =>
      callsOf(node).reduce((sum, call) => sum + samplesUnder(call), node.hitCount ?? 0);
    const samplesInLibrary = (node: Profiler.ProfileNode): number =>
      node.callFrame.url.includes("/dist/")
        ? samplesUnder(node)
        : callsOf(node).reduce((sum, call) => sum + samplesInLibrary(call), 0);
    total += samplesInLibrary(nodes[0]);
    for (const node of nodes) {
      // The build shortens the step's own name, so it is known by its chief phase.
      if (!callsOf(node).some(({ callFrame }) => callFrame.functionName === "aimDownField")) continue;
      for (const call of callsOf(node)) {
        const name = call.callFrame.functionName;
        samples.set(name, (samples.get(name) ?? 0) + samplesUnder(call));
      }
    }
  }
  if (samples.size === 0) throw new Error("The profile shows no function that calls aimDownField.");
  return new Map([...samples].map(([name, count]) => [name, count / total]));
}
