import { describe, expect, it } from "vitest";
import { apart, at, MAKERS, PARAMETERS, startGame } from "./pluginGame.js";

async function inYard(maker) {
  const game = await startGame(maker);
  game.plugin.createNavMesh(game.yard(), PARAMETERS);
  const crowd = game.plugin.createCrowd(2, 0.5, game.scene);
  const { node, index } = game.spawn(crowd, at(-8, 0));
  return { ...game, crowd, node, index, agent: crowd.recastCrowd.getAgent(index) };
}

describe.each(MAKERS)("recastCrowd in %s's plugin", (maker) => {
  it("drives an agent by velocity, up to a wall", async () => {
    const { agent, node, play } = await inYard(maker);
    expect(agent.requestMoveVelocity(at(2, 0, 0))).toBe(true);
    play(1);
    expect(apart(agent.velocity(), at(2, 0))).toBeLessThan(0.4);
    expect(apart(node.position, at(-6.2, 0))).toBeLessThan(0.3);
    play(3);
    expect(Math.abs(agent.position().x + 1.2)).toBeLessThan(0.7);
  });

  it("stops an agent, and sends it on", async () => {
    const { crowd, agent, index, node, play } = await inYard(maker);
    crowd.agentGoto(index, at(8, 0));
    play(0.5);
    agent.resetMoveTarget();
    play(0.5);
    const stop = node.position.clone();
    play(1);
    expect([apart(node.position, stop), stop.x < -5]).toEqual([0, true]);
    agent.maxSpeed = 8;
    expect([agent.requestMoveTarget(at(8, 8)), agent.maxSpeed]).toEqual([true, 8]);
    play(4);
    expect(apart(node.position, at(8, 8))).toBeLessThan(0.2);
    agent.teleport(at(-8, 8));
    expect(apart(agent.position(), at(-8, 8))).toBeLessThan(0.01);
  });

  it("lists its agents", async () => {
    const { crowd, spawn, index } = await inYard(maker);
    const { recastCrowd } = crowd;
    spawn(crowd, at(-8, 4));
    crowd.removeAgent(index);
    expect([recastCrowd.getAgents().map((agent) => agent.agentIndex), recastCrowd.getActiveAgentCount()]).toEqual([
      [1],
      1,
    ]);
    expect(recastCrowd.getAgent(index)).toBe(null);
  });
});

it("lets no old handle move a later agent", async () => {
  const { crowd, agent, index, spawn, play } = await inYard("Harmonav");
  crowd.removeAgent(index);
  const { node } = spawn(crowd, at(-8, 4));
  expect(agent.requestMoveVelocity(at(2, 0))).toBe(false);
  play(0.5);
  expect(apart(node.position, at(-8, 4))).toBeLessThan(0.01);
});
