import type { Walls } from "./evenMesh.js";

/** From room to room, in wall spacings: five of floor and one of wall. */
const PITCH = 6;
const VERTICES_A_ROOM = 37;
// prettier-ignore
const STEPS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/** A maze with one way between any two rooms, so one wall runs all round it. */
export function mazeWalls(vertexCount: number): Walls {
  const rows = Math.max(2, Math.floor(Math.sqrt(vertexCount / VERTICES_A_ROOM)));
  const columns = Math.max(rows, Math.round(vertexCount / VERTICES_A_ROOM / rows));
  const [width, depth] = [columns * PITCH - 1, rows * PITCH - 1];
  const doors = openDoors(columns, rows);
  const isFloor = (x: number, z: number): boolean => {
    if (x < 0 || z < 0 || x > width || z > depth) return false;
    const room = Math.floor(x / PITCH) + columns * Math.floor(z / PITCH);
    const [betweenColumns, betweenRows] = [x % PITCH > PITCH - 1, z % PITCH > PITCH - 1];
    if (betweenColumns) return !betweenRows && doors.has(`${room} ${room + 1}`);
    return !betweenRows || doors.has(`${room} ${room + columns}`);
  };

  const walls: Walls = { points: [], next: [], spacing: 2 / width };
  let [x, z] = [0, 0];
  do {
    walls.points.push([(2 * x - width) / width, (2 * z - depth) / width]);
    const [dx, dz] = STEPS.find(
      ([u, v]) => isFloor(x + (u - v) / 2, z + (v + u) / 2) && !isFloor(x + (u + v) / 2, z + (v - u) / 2),
    )!;
    [x, z] = [x + dx, z + dz];
  } while (x !== 0 || z !== 0);
  walls.next = walls.points.map((_, i) => (i + 1) % walls.points.length);
  return walls;
}

/** A spanning tree of the rooms: doors open in a scrambled order, unless their rooms are joined already. */
function openDoors(columns: number, rows: number): Set<string> {
  const candidates: { from: number; to: number; rank: number }[] = [];
  let state = 20_240;
  const offer = (from: number, to: number): void => {
    candidates.push({ from, to, rank: (state = (state * 48_271) % 0x7fffffff) });
  };
  for (let room = 0; room < columns * rows; room++) {
    if ((room + 1) % columns !== 0) offer(room, room + 1);
    if (room + columns < columns * rows) offer(room, room + columns);
  }
  let group = Array.from({ length: columns * rows }, (_, room) => room);
  const doors = new Set<string>();
  for (const { from, to } of candidates.sort((a, b) => a.rank - b.rank)) {
    const [kept, merged] = [group[from], group[to]];
    if (kept === merged) continue;
    group = group.map((id) => (id === merged ? kept : id));
    doors.add(`${from} ${to}`);
  }
  return doors;
}
