import { bakeField, type BakeOptions, Crowd, type NavField, type ProfileOptions } from "harmonav/core";
import { type Change, chooseChanges } from "../changes/changes.js";
import { fillCrowd } from "../crowds/harmonav.js";
import type { LoadedLevel } from "../crowds/crowdLibrary.js";
import { largeLevelName, type Level, smallLevelName } from "../levels.js";
import { findGround } from "../polygons.js";
import { millisecondsOf, quantile } from "../statistics.js";
import type { Row } from "../table.js";
import { timeChase } from "../timeChase.js";
import type { Report } from "./report.js";

const NAMES = ["a", "b", "c", "d"];
const CLEARANCE = 0.2;
const CHANGES = 15;
const ROUNDS = 5;
const KEYS: ProfileOptions[] = NAMES.map((name) => ({ ignores: [name] }));
const SIZES: ProfileOptions[] = NAMES.map((_, i) => ({ clearance: (CLEARANCE * (i + 1)) / NAMES.length }));

export const profiles: Report = {
  title: "Profiles, over the same world with none",
  levels: [smallLevelName, largeLevelName, "towers"],
  async measure(level) {
    const places = chooseChanges(level.navMesh, NAMES.length + CHANGES);
    const obstacles = NAMES.map((name, i) => ({ ...boxOf(places[i]), name, isDoor: true }));
    const bake = (options: BakeOptions): NavField => bakeField(level.navMesh, { obstacles, ...options });
    const [plain, keys, sizes] = [[], KEYS, SIZES].map((list) => bake({ profiles: list }));
    const ratios = {
      ...measureMemory(bake, places),
      ...(await measureUpdates(level, { plain, keys, sizes })),
      ...(await measureChanges(bake, places.slice(NAMES.length))),
    };
    return Object.entries(ratios).map(([measure, ratio]): Row => ({ measure, ratio: ratio.toFixed(2) }));
  },
};

function boxOf({ center, size }: Change) {
  return { type: "box", center, size } as const;
}

function measureMemory(bake: (options: BakeOptions) => NavField, places: Change[]): Record<string, number> {
  const areas = places.slice(-2).map(({ center: { x, y, z } }) => {
    const points = [-2, 2, 2, -2].map((dx, i) => ({ x: x + dx, y, z: z + (i < 2 ? -2 : 2) }));
    return { name: "mud", cost: 4, points };
  });
  const added = (world: BakeOptions, profile: ProfileOptions, peer = world): number =>
    (bake({ ...world, profiles: [profile] }).byteLength - bake(world).byteLength) / bake(peer).byteLength;
  return {
    "memory added: two doors": added({}, { ignores: NAMES.slice(0, 2) }),
    "memory added: two areas": added({ areas }, { costs: { mud: 1 } }),
    "memory added: a clearance, over a field with it": added({}, { clearance: CLEARANCE }, { clearance: CLEARANCE }),
  };
}

/** Agents take the profiles in turn, so each chases another kind. */
async function measureUpdates({ navMesh }: Level, fields: Record<string, NavField>): Promise<Record<string, number>> {
  const ground = findGround(navMesh);
  const levels = Object.values(fields).map((field): LoadedLevel => {
    const createCrowd: LoadedLevel["createCrowd"] = (places, settings, avoidance) => {
      const crowd = new Crowd(field, { avoidance });
      const kinds = crowd.profiles;
      return fillCrowd(crowd, places, (i) => ({ ...settings, profile: kinds[i % kinds.length] }));
    };
    return { byteLength: field.byteLength, createCrowd, dispose() {} };
  });
  const ratios: Record<string, number> = {};
  for (const avoidance of [false, true]) {
    const rounds: number[][] = [];
    for (let seed = 0; seed <= ROUNDS; seed++) {
      const chase = { count: 2000, target: "each", frames: 240, budget: 3000, avoidance, seed } as const;
      const times = (await timeChase(levels, ground, chase)).map((result) => result!.meanFrame);
      if (seed > 0) rounds.push(times.map((time) => time / times[0]));
    }
    for (const [i, name] of Object.keys(fields).entries()) {
      if (i > 0)
        ratios[`update: four ${name}, avoidance ${avoidance ? "on" : "off"}`] = median(rounds.map((r) => r[i]));
    }
  }
  return ratios;
}

/** The plain field is one of the five that a box affects. */
async function measureChanges(bake: (options: BakeOptions) => NavField, changes: Change[]) {
  const lists = [[], NAMES.map(() => ({ ignores: ["box"] })), KEYS, SIZES];
  const crowds = lists.map((list) => new Crowd(bake({ profiles: list }), { autoRebake: false }));
  const times = crowds.map((): number[] => []);
  for (const change of changes) {
    for (const [i, crowd] of crowds.entries()) {
      crowd.addObstacle({ ...boxOf(change), name: "box" });
      times[i].push(await millisecondsOf(() => crowd.rebake()));
    }
  }
  for (const crowd of crowds) crowd.dispose();
  const [, ignored, keys, sizes] = times.map((own) => median(own.map((time, i) => time / times[0][i])));
  return {
    "one more box: four profiles ignore it": ignored,
    "one more box: four keys": keys,
    "one more box: four sizes": sizes,
  };
}

function median(values: number[]): number {
  return quantile(values, 0.5);
}
