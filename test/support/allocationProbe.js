// Prints, as JSON, the bytes that a warm `update` puts on the heap. Arguments: the core's bundle, a level, "on" or "off".
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";
import { GCProfiler, getHeapStatistics } from "node:v8";

const FRAMES = 500;
const MOST_ROUNDS = 200;

const [bundle, levelFile, avoidance] = process.argv.slice(2);
const { bakeField, Crowd } = await import(pathToFileURL(bundle).href);
const field = bakeField(JSON.parse(readFileSync(levelFile, "utf8")));
const crowd = new Crowd(field, { avoidance: avoidance === "on" });

let seed = 1;
const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
const places = Array.from({ length: 101 }, () => field.randomPoint(random));
const beacon = { ...places[0] };
const agents = places.slice(0, 60).map((place, i) => crowd.addAgent(place, { radius: i % 20 === 2 ? 0.6 : 0.15 }));
let arrivals = 0;
agents.forEach((agent, i) => {
  agent.target = [null, agents[i - 1], beacon, null][i % 4];
  agent.onReachTarget = () => void arrivals++;
});

/** Naming targets is the game's work, so it comes before a measurement. The legs begin in the next update. */
function beginLegs() {
  for (let i = 0; i < agents.length; i += 4) agents[i].target = places[Math.floor(random() * places.length)];
}

let kept;
function playFrame(frame, isWasteful) {
  beacon.x = 0.5 + Math.abs(frame - FRAMES / 2) / 20;
  crowd.update(1 / 60);
  if (isWasteful) kept = { frame };
}

function play(frames, isWasteful) {
  for (let frame = 0; frame < frames; frame++) playFrame(frame, isWasteful);
}

/** The growth of the heap, and what collections took from it meanwhile. */
function bytesOf(frames, isWasteful = false) {
  beginLegs();
  const collections = new GCProfiler();
  collections.start();
  const before = getHeapStatistics().used_heap_size;
  play(frames, isWasteful);
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of collections.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}

/** Bytes in an update by function, from V8's sampling profiler. An inlined function counts for its caller. */
async function findCulprits() {
  beginLegs();
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", {
    samplingInterval: 256,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  });
  play(FRAMES, false);
  const { profile } = await session.post("HeapProfiler.stopSampling");
  const list = ({ callFrame, selfSize, children }, caller) => [
    ...(selfSize >= FRAMES && !callFrame.url.startsWith("node:")
      ? [`${caller} > ${callFrame.functionName}: ${Math.round(selfSize / FRAMES)}`]
      : []),
    ...children.flatMap((child) => list(child, callFrame.functionName)),
  ];
  return list(profile.head, "");
}

// Code boxes its numbers until it is optimised, so the best round is the warm one.
let bytes = Infinity;
for (let round = 0; round < MOST_ROUNDS && bytes >= 1; round++) {
  bytes = Math.min(bytes, (bytesOf(FRAMES) - bytesOf(0)) / FRAMES);
}
const culprits = bytes >= 1 ? await findCulprits() : [];
const wastefulBytes = bytesOf(FRAMES, true) / FRAMES;
console.log(JSON.stringify({ bytes, wastefulBytes, culprits, arrivals, kept }));
