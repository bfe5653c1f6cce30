/** Mirrors crowd/step/roomToPass.ts. It needs `FIND_NEIGHBOURS`. */
export const ROOM_TO_PASS = /* wgsl */ `
fn hasRoomToPass(smaller: i32, larger: i32) -> bool {
  let wish = wishOf(smaller);
  let aside = (agents[smaller].radius + agents[larger].radius) / max(length(wish), TINY) * leftOf(wish);
  for (var hand = 1; hand >= -1; hand -= 2) {
    if (walk(agentSpot(smaller), positionOf(larger) + f32(hand) * aside, Search_sight).result == REACHED) { return true; }
  }
  return false;
}
`;
