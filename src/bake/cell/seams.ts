import type { Style } from "../plan/style.js";
import type { Rim, RimEdge } from "./rim.js";

/** A stretch of a cell's side, along which one floor goes on into one neighbour. Both cells get the same vertices on it. */
export interface Span {
  readonly side: number;
  /** Where the floor has its vertices, from end to end. */
  readonly stops: readonly number[];
  /** For each gap between two stops, the place among the rim's edges of the one that it lies on. */
  readonly edges: readonly number[];
  /** Where the Delaunay mesh has vertices between the ends. There is always one, so that a way leads through. */
  readonly portals: readonly number[];
  /** Whether the floor goes on all round the vertex at which its half-edges end. Set once all spans are known. */
  readonly endsAtJunction?: boolean;
}

/** Where an edge of one rim lies against an edge of the other. */
interface Contact {
  readonly from: number;
  readonly to: number;
  readonly low: number;
  readonly high: number;
  readonly gap: number;
}

/** With terrain, no circumradius is above this share of a cell. */
const CELL_RADIUS = 1 / 12;
/** As a share of the spacing: how far from the border of an area a portal stands, on its cheaper side. */
const BORDER_ROOM = 0.04;
/** In steps of float32: a shorter span has no room for a portal, and is a wall. */
const LEAST_SPAN = 4;

export function radiusIn(size: number, { hasTerrain, radius, coarseness }: Style): number {
  return hasTerrain ? coarseness * Math.min(radius, CELL_RADIUS * size) : Infinity;
}

/**
 * The spans between two cells, as each of them sees them, in one order.
 *
 * @param side Of the first cell, which has the lesser x or z.
 */
export function findSpans(low: Rim, high: Rim, side: number, style: Style, resolution: number): [Span[], Span[]] {
  const size = Math.max(low.size, high.size);
  const spacing = Math.min(
    style.cellShare * size,
    style.widths * Math.max(low.width, high.width),
    1.5 * radiusIn(size, style),
  );
  const spans: [Span[], Span[]] = [[], []];
  for (const run of findRuns(findContacts(low.edges, high.edges, side), low.edges, high.edges)) {
    const stops = [run[0].from, ...run.map(({ to }) => to)];
    if (stops[run.length] - stops[0] < LEAST_SPAN * resolution) continue;
    const costs = run.map((contact) => Math.min(low.edges[contact.low].cost, high.edges[contact.high].cost));
    const portals = placePortals(stops, costs, spacing, resolution);
    spans[0].push({ side, stops, portals, edges: run.map((contact) => contact.low) });
    spans[1].push({ side: side ^ 1, stops, portals, edges: run.map((contact) => contact.high) });
  }
  return spans;
}

/** Where floors come near in height, as by the foot of a ramp, the closest pair is taken. */
function findContacts(lows: readonly RimEdge[], highs: readonly RimEdge[], side: number): Contact[] {
  const candidates: Contact[] = [];
  const facing = [...highs.keys()].filter((high) => highs[high].side === (side ^ 1));
  lows.forEach((a, low) => {
    if (a.side !== side) return;
    for (const high of facing) {
      const b = highs[high];
      const [from, to] = [Math.max(a.from, b.from), Math.min(a.to, b.to)];
      if (from >= to) continue;
      const gap = Math.max(
        Math.abs(heightAt(a, from) - heightAt(b, from)),
        Math.abs(heightAt(a, to) - heightAt(b, to)),
      );
      if (gap <= Math.max(a.slack, b.slack)) candidates.push({ from, to, low, high, gap });
    }
  });
  const contacts: Contact[] = [];
  for (const contact of candidates.sort((a, b) => a.gap - b.gap)) {
    const clashes = ({ from, to, low, high }: Contact): boolean =>
      (low === contact.low || high === contact.high) && from < contact.to && contact.from < to;
    if (!contacts.some(clashes)) contacts.push(contact);
  }
  return contacts.sort((a, b) => a.from - b.from);
}

function heightAt({ from, to, fromHeight, toHeight }: RimEdge, place: number): number {
  return fromHeight + ((toHeight - fromHeight) * (place - from)) / (to - from);
}

/** A run goes on for as long as the floor does, in both cells. */
function findRuns(contacts: readonly Contact[], lows: readonly RimEdge[], highs: readonly RimEdge[]): Contact[][] {
  const goesOn = (edges: readonly RimEdge[], before: number, after: number): boolean =>
    before === after || edges[before].toVertex === edges[after].fromVertex;
  const runs: Contact[][] = [];
  for (const contact of contacts) {
    const run = runs.find((each) => {
      const { to, low, high } = each[each.length - 1];
      return to === contact.from && goesOn(lows, low, contact.low) && goesOn(highs, high, contact.high);
    });
    if (run) run.push(contact);
    else runs.push([contact]);
  }
  return runs;
}

/** A narrow road gets portals of its own, and the rest are spread evenly between. */
function placePortals(
  stops: readonly number[],
  costs: readonly number[],
  spacing: number,
  resolution: number,
): number[] {
  const [start, end] = [stops[0], stops[costs.length]];
  const room = Math.max(BORDER_ROOM * spacing, 2 * resolution);
  const fixed = [start];
  for (let i = 1; i < costs.length; i++) {
    const place = stops[i] + Math.sign(costs[i - 1] - costs[i]) * room;
    if (costs[i] !== costs[i - 1] && place > fixed[fixed.length - 1] + room && place < end - room) fixed.push(place);
  }
  fixed.push(end);
  const portals: number[] = [];
  for (let i = 1; i < fixed.length; i++) {
    const length = fixed[i] - fixed[i - 1];
    const count = Math.max(Math.round(length / Math.max(spacing, 2 * resolution)), fixed.length === 2 ? 2 : 1);
    for (let step = 1; step <= count; step++) {
      portals.push(Math.round((fixed[i - 1] + (length * step) / count) / resolution) * resolution);
    }
  }
  return portals.slice(0, -1);
}

export function areSameSpans(a: readonly Span[], b: readonly Span[]): boolean {
  const areEqual = (x: readonly number[], y: readonly number[]): boolean =>
    x.length === y.length && x.every((value, i) => value === y[i]);
  return (
    a.length === b.length &&
    a.every(
      ({ side, stops, edges, portals, endsAtJunction }, i) =>
        endsAtJunction === b[i].endsAtJunction &&
        side === b[i].side &&
        areEqual(stops, b[i].stops) &&
        areEqual(edges, b[i].edges) &&
        areEqual(portals, b[i].portals),
    )
  );
}
