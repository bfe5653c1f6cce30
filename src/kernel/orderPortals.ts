import FlatQueue from "flatqueue";

/** A node of the tree in which the elements of the portals' system are joined, two at a time. */
export interface Front {
  /** The two that it joins. Front number e has none, and is element e. Children come before their parent. */
  readonly children: number[];
  /** The portals that nothing outside it touches, and that none of its children could eliminate. */
  readonly closed: number[];
  /** Those that it still shares with others. */
  readonly open: number[];
}

/**
 * Orders the portals for elimination. Groups grow by joining those that share the most portals for their size, so the
 * last cuts to close are the level's narrow ones, and labels stay short.
 *
 * @param elements The portals of each tile or link.
 */
export function orderPortals(elements: readonly ArrayLike<number>[], portalCount: number): Front[] {
  /** For each portal, the groups that it is on. */
  const holders: number[][] = [];
  for (let portal = 0; portal < portalCount; portal++) holders.push([]);
  elements.forEach((portals, element) => {
    for (let i = 0; i < portals.length; i++) {
      if (!holders[portals[i]].includes(element)) holders[portals[i]].push(element);
    }
  });

  const fronts: Front[] = [];
  const sizes = new Float64Array(2 * elements.length).fill(1);
  const isJoined = new Uint8Array(2 * elements.length);
  const shared = new Int32Array(2 * elements.length);
  const lastSeen = new Int32Array(portalCount).fill(-1);
  const pairs: number[] = [];
  const queue = new FlatQueue<number>();
  const add = (children: number[], portals: ArrayLike<number>): void => {
    const group = fronts.length;
    const front: Front = { children, closed: [], open: [] };
    const neighbours: number[] = [];
    for (let i = 0; i < portals.length; i++) {
      const portal = portals[i];
      if (lastSeen[portal] === group) continue;
      lastSeen[portal] = group;
      const list = holders[portal];
      let count = 0;
      for (const other of list) {
        if (isJoined[other] || other === group) continue;
        list[count++] = other;
        if (other < group && shared[other]++ === 0) neighbours.push(other);
      }
      list[count] = group;
      if (list.length > count + 1) list.pop();
      (count === 0 ? front.closed : front.open).push(portal);
    }
    fronts.push(front);
    for (const other of neighbours) {
      queue.push(pairs.push(other, group) - 2, -shared[other] * (urgeOf(sizes[other]) + urgeOf(sizes[group])));
      shared[other] = 0;
    }
  };

  for (const portals of elements) add([], portals);
  while (queue.length > 0) {
    const pair = queue.pop()!;
    const [a, b] = [pairs[pair], pairs[pair + 1]];
    if (isJoined[a] || isJoined[b]) continue;
    isJoined[a] = isJoined[b] = 1;
    sizes[fronts.length] = sizes[a] + sizes[b];
    add([a, b], fronts[a].open.concat(fronts[b].open));
  }
  return fronts;
}

/** Small groups join first, which keeps the tree shallow. */
function urgeOf(size: number): number {
  return 1 / (size * Math.sqrt(size));
}
