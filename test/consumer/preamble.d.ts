// The names that snippets of the manual take for granted. A name that stands for two things has the type of both.
import type * as Babylon from "@babylonjs/core";
import type { World } from "cannon-es";
import type { NavAgentBehavior, NavCrowd, NavField, NavGeometry, NavSwarm, Point } from "harmonav";
import type { Crowd } from "harmonav/core";
import type { NavMesh } from "recast-navigation";

declare global {
  const Vector3: typeof Babylon.Vector3;
  const CannonJSPlugin: typeof Babylon.CannonJSPlugin;
  const PhysicsImpostor: typeof Babylon.PhysicsImpostor;
  const PhysicsAggregate: typeof Babylon.PhysicsAggregate;
  const PhysicsShapeType: typeof Babylon.PhysicsShapeType;

  const engine: Babylon.WebGPUEngine;
  const scene: Babylon.Scene;
  const mesh: Babylon.Mesh, zombieMesh: Babylon.Mesh, ground: Babylon.Mesh, walls: Babylon.Mesh, player: Babylon.Mesh;
  const node: Babylon.TransformNode, root: Babylon.TransformNode, levelRoot: Babylon.TransformNode;
  const start: Babylon.Vector3, destination: Babylon.Vector3, posts: Babylon.Vector3[];
  const walk: Babylon.AnimationGroup;
  const world: World;

  const navMesh: Babylon.Mesh & NavGeometry & NavMesh;
  const geometry: NavGeometry, navmesh: NavGeometry;
  const positions: number[], indices: number[], roadTriangles: number[];
  const field: NavField;
  const crowd: NavCrowd & Pick<Crowd, "addAgent">;
  const behavior: NavAgentBehavior, sheep: NavAgentBehavior, wolf: NavAgentBehavior, archer: NavAgentBehavior;
  const soldiers: NavAgentBehavior[], escort: NavAgentBehavior[], enemies: Babylon.Mesh[];
  const guard: Babylon.Mesh & Pick<NavAgentBehavior, "target">;
  const swarm: NavSwarm, zombies: NavSwarm;
  const gate: Point, tower: Point, well: Point, swampOutline: Point[];

  const dt: number, clipSpeed: number;
  const cancelButton: HTMLButtonElement, progressBar: HTMLProgressElement;
  const controller: { feet: Point; move(velocity: Point, dt: number): void };
  function playClimbAsync(from: Point, to: Point): Promise<void>;
}
