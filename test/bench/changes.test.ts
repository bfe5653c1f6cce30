import * as core from "harmonav/core";
import { init } from "recast-navigation";
import { beforeAll, expect, it } from "vitest";
import { HarmonavSite } from "../../bench/changes/harmonavSite.js";
import { rerouteDetour, rerouteHarmonav } from "../../bench/changes/reroute.js";
import { TileCacheSite } from "../../bench/changes/tileCacheSite.js";
import { emptyLevel } from "../../bench/levels.js";
import { at } from "../support/levels.js";

const level = emptyLevel(60);
const change = { center: at(30, 6, 0.5), size: { x: 1.5, y: 2, z: 1.5 }, from: at(2, 6), to: at(58, 6) };

beforeAll(() => init());

it.each([
  ["rebake", () => new HarmonavSite(core, level.navMesh, "rebake")],
  ["rebakeAsync", () => new HarmonavSite(core, level.navMesh, "rebakeAsync")],
  ["the tile cache", () => new TileCacheSite(level)],
])("stops the clock only once the floor has changed: %s", async (_, createSite) => {
  const site = createSite();
  expect(site.isCut(change)).toBe(false);
  await site.add(change);
  expect(site.isCut(change)).toBe(true);
  await site.remove(change);
  expect(site.isCut(change)).toBe(false);
  site.dispose();
});

it("has only those of Detour's agents search whose corridor the box breaks", async () => {
  const site = new TileCacheSite(level);
  const journeys = [change, change, { from: at(2, 54), to: at(58, 54) }];
  const { searches, milliseconds } = await rerouteDetour(site, journeys, change);
  expect(searches).toBe(2);
  expect(milliseconds).toBeLessThan(Infinity);
  expect(site.isCut(change)).toBe(false);
  site.dispose();
});

it("gives no time for a re-bake that fails", async () => {
  const everything = { ...change, size: { x: 500, y: 2, z: 500 } };
  await expect(rerouteHarmonav(core, core.bakeField(level.navMesh), [change], everything, 1)).rejects.toThrow(
    core.NavError,
  );
});
