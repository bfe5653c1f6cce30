// Writes knight.glb. Run it with `npx tsx assets/makeKnight.ts`.
import { writeFileSync } from "node:fs";
import { Glb } from "./glb.js";

type Triple = readonly [number, number, number];
type Joint = "hips" | "head" | `${"left" | "right"}${"Arm" | "Thigh" | "Shin" | "Foot"}`;
/** The joint that carries a box, its centre, its size and its colour. */
type Box = readonly [Joint, Triple, Triple, Triple];
/** Radians about x for each joint, where a positive angle swings a limb back; and how far the hips have moved. */
type Pose = Partial<Record<Joint, number>> & { rise?: number; advance?: number };

const THIGH = 0.38;
const SHIN = 0.36;
const ANKLE = 0.08;
const HIPS = ANKLE + SHIN + THIGH;
/** The ground that one second of the walk covers, and the share of it for which a foot is planted. */
const STRIDE = 1.2;
const PLANTED = 0.55;
const KEYS_A_SECOND = 40;

const WHITE: Triple = [1, 1, 1];
const DARK: Triple = [0.05, 0.04, 0.07];
const LEATHER: Triple = [0.2, 0.1, 0.05];
const HOSE: Triple = [0.35, 0.35, 0.4];
const FACE: Triple = [0.9, 0.58, 0.4];
const STEEL: Triple = [0.62, 0.68, 0.78];

const SIDES = [
  ["left", 1],
  ["right", -1],
] as const;

/** In metres, on a knight who stands on the origin and faces +z. Parents come first. */
const JOINTS: [Joint, Joint | null, Triple][] = [
  ["hips", null, [0, HIPS, 0]],
  ["head", "hips", [0, 1.4, 0]],
  ...SIDES.flatMap(([side, x]): [Joint, Joint, Triple][] => [
    [`${side}Arm`, "hips", [0.35 * x, 1.32, 0]],
    [`${side}Thigh`, "hips", [0.14 * x, HIPS, 0]],
    [`${side}Shin`, `${side}Thigh`, [0.14 * x, ANKLE + SHIN, 0]],
    [`${side}Foot`, `${side}Shin`, [0.14 * x, ANKLE, 0]],
  ]),
];

const BODY: Box[] = [
  ["hips", [0, 1.08, 0], [0.52, 0.64, 0.34], WHITE],
  ["hips", [0, 0.9, 0], [0.55, 0.09, 0.37], LEATHER],
  ["leftArm", [0.47, 0.98, 0.04], [0.06, 0.55, 0.44], WHITE],
  ...SIDES.flatMap(([side, x]): Box[] => [
    [`${side}Arm`, [0.35 * x, 1.1, 0], [0.17, 0.58, 0.19], HOSE],
    [`${side}Thigh`, [0.14 * x, 0.63, 0], [0.21, 0.42, 0.22], HOSE],
    [`${side}Shin`, [0.14 * x, 0.28, 0], [0.18, 0.34, 0.19], HOSE],
    [`${side}Foot`, [0.14 * x, 0.06, 0.05], [0.2, 0.12, 0.32], LEATHER],
  ]),
];
const HEAD: Box[] = [
  ["head", [0, 1.56, 0], [0.34, 0.32, 0.32], FACE],
  ["head", [0, 1.72, -0.01], [0.4, 0.16, 0.39], STEEL],
  ...SIDES.map(([, x]): Box => ["head", [0.08 * x, 1.57, 0.16], [0.05, 0.07, 0.02], DARK]),
];
/** It has no skin: it is a child of the arm. */
const SWORD: Box[] = [
  ["rightArm", [0, -0.46, 0.45], [0.03, 0.09, 0.66], STEEL],
  ["rightArm", [0, -0.46, 0.13], [0.07, 0.24, 0.04], LEATHER],
];
/** The body's level of detail. It fits inside the body, so that a knight looks right also where both are drawn. */
const FAR_BODY: Box[] = [
  ["hips", [0, 1.08, 0], [0.5, 0.62, 0.32], WHITE],
  ...SIDES.flatMap(([side, x]): Box[] => [
    [`${side}Thigh`, [0.14 * x, 0.63, 0], [0.19, 0.4, 0.2], HOSE],
    [`${side}Shin`, [0.14 * x, 0.28, 0], [0.16, 0.32, 0.17], HOSE],
  ]),
];

const wave = (share: number): number => Math.sin(2 * Math.PI * share);
const ease = (share: number): number => (1 - Math.cos(Math.PI * Math.min(Math.max(share, 0), 1))) / 2;

/** Bends a leg so that its sole is level, `ahead` of the hips and `lift` above the ground. */
function leg(side: "left" | "right", rise: number, ahead: number, lift: number): Pose {
  const drop = THIGH + SHIN + rise - lift;
  const reach = Math.hypot(ahead, drop);
  const angleAt = (near: number, far: number): number =>
    Math.acos(Math.min((near ** 2 + reach ** 2 - far ** 2) / (2 * near * reach), 1));
  const thigh = -Math.atan2(ahead, drop) - angleAt(THIGH, SHIN);
  const shin = angleAt(THIGH, SHIN) + angleAt(SHIN, THIGH);
  return { [`${side}Thigh`]: thigh, [`${side}Shin`]: shin, [`${side}Foot`]: -thigh - shin };
}

function step(side: "left" | "right", rise: number, share: number): Pose {
  const half = (STRIDE * PLANTED) / 2;
  if (share <= PLANTED) return leg(side, rise, half - STRIDE * share, 0);
  const swing = (share - PLANTED) / (1 - PLANTED);
  return leg(side, rise, half * (2 * ease(swing) - 1), 0.14 * Math.sin(Math.PI * swing));
}

function stand(rise: number, spread: number): Pose {
  return { rise, ...leg("left", rise, spread, 0), ...leg("right", rise, -spread, 0) };
}

const CLIPS: Record<string, [seconds: number, poseAt: (share: number) => Pose]> = {
  Idle: [
    2,
    (t) => ({ ...stand(-0.02 + 0.012 * wave(t), 0.04), head: 0.06 * wave(t), rightArm: -0.2 + 0.06 * wave(t) }),
  ],
  Walk: [
    1,
    (t) => {
      const rise = -0.065 - 0.025 * wave(2 * t + 0.15);
      const arm = 0.5 * wave(t + 0.25);
      return {
        rise,
        ...step("left", rise, t),
        ...step("right", rise, (t + 0.5) % 1),
        leftArm: arm,
        rightArm: -0.2 - arm,
      };
    },
  ],
  Attack: [
    0.8,
    (t) => {
      const lunge = Math.sin(Math.PI * t);
      const rightArm = -0.2 - 2.5 * ease(t / 0.4) + 2.5 * ease((t - 0.45) / 0.2);
      return {
        ...stand(-0.02 - 0.08 * lunge, 0.04 + 0.2 * lunge),
        rightArm,
        leftArm: -0.7 * lunge,
        head: 0.15 * lunge,
      };
    },
  ],
  Death: [
    1.2,
    (t) => {
      const fall = Math.min(t / 0.75, 1) ** 2;
      const tilt = (fall * Math.PI) / 2;
      const rise = HIPS * (Math.cos(tilt) - 1) + 0.19 * fall;
      const arm = -3 * ease(t / 0.9);
      return { hips: -tilt, rise, advance: -0.5 * Math.sin(tilt), leftArm: arm, rightArm: -0.2 + 1.5 * ease(t) };
    },
  ],
};

const glb = new Glb();
const jointIndex = (name: Joint): number => JOINTS.findIndex(([each]) => each === name);

function primitiveOf(boxes: Box[], material: number, isSkinned: boolean): object {
  const corners = boxes.flatMap(([joint, centre, size, color]) =>
    Array.from({ length: 24 }, (_, i) => {
      const [axis, sign] = [(i >> 2) % 3, i < 12 ? 1 : -1];
      const [offset, normal] = [
        [0, 0, 0],
        [0, 0, 0],
      ];
      offset[axis] = normal[axis] = sign;
      offset[(axis + 1) % 3] = sign * (i & 1 ? 1 : -1);
      offset[(axis + 2) % 3] = i & 2 ? 1 : -1;
      return { position: centre.map((value, n) => value + (offset[n] * size[n]) / 2), normal, color, joint };
    }),
  );
  const indices = corners.flatMap((_, i) => (i % 4 === 0 ? [i, i + 1, i + 3, i, i + 3, i + 2] : []));
  const skin = isSkinned && {
    JOINTS_0: glb.add(Uint8Array.from(corners.flatMap(({ joint }) => [jointIndex(joint), 0, 0, 0])), "VEC4"),
    WEIGHTS_0: glb.add(Float32Array.from(corners.flatMap(() => [1, 0, 0, 0])), "VEC4"),
  };
  const attributes = {
    POSITION: glb.add(Float32Array.from(corners.flatMap(({ position }) => position)), "VEC3"),
    NORMAL: glb.add(Float32Array.from(corners.flatMap(({ normal }) => normal)), "VEC3"),
    COLOR_0: glb.add(Float32Array.from(corners.flatMap(({ color }) => color)), "VEC3"),
    ...skin,
  };
  return { attributes, indices: glb.add(Uint16Array.from(indices), "SCALAR"), material };
}

function animationOf(name: string, seconds: number, poseAt: (share: number) => Pose): object {
  const count = Math.round(seconds * KEYS_A_SECOND);
  const poses = Array.from({ length: count + 1 }, (_, key) => poseAt(key / count));
  const input = glb.add(
    Float32Array.from(poses, (_, key) => key / KEYS_A_SECOND),
    "SCALAR",
  );
  const turn = (angle: number): number[] => [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)];
  const tracks = [
    { node: 0, path: "translation", values: poses.map(({ rise = 0, advance = 0 }) => [0, HIPS + rise, advance]) },
    ...JOINTS.filter(([joint]) => joint in poses[0]).map(([joint]) => ({
      node: jointIndex(joint),
      path: "rotation",
      values: poses.map((pose) => turn(pose[joint]!)),
    })),
  ];
  return {
    name,
    samplers: tracks.map(({ values }) => ({
      input,
      output: glb.add(Float32Array.from(values.flat()), values[0].length === 3 ? "VEC3" : "VEC4"),
    })),
    channels: tracks.map(({ node, path }, sampler) => ({ sampler, target: { node, path } })),
  };
}

const PARTS = [
  { name: "body", boxes: BODY, material: 0, skin: 0 },
  { name: "farBody", boxes: FAR_BODY, material: 0, skin: 0 },
  { name: "face", boxes: HEAD, material: 1, skin: 0 },
  { name: "sword", boxes: SWORD, material: 1, skin: undefined },
];
const partNode = (name: string): number => JOINTS.length + PARTS.findIndex((part) => part.name === name);
const jointNodes = JOINTS.map(([name, parent, at]) => {
  const children = JOINTS.flatMap(([, owner], i) => (owner === name ? [i] : []));
  if (name === "rightArm") children.push(partNode("sword"));
  const translation = at.map((value, axis) => value - (parent ? JOINTS[jointIndex(parent)][2][axis] : 0));
  return { name, translation, children: children.length > 0 ? children : undefined };
});
const inverseBinds = JOINTS.flatMap(([, , [x, y, z]]) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1]);

const file = glb.finish({
  scene: 0,
  scenes: [{ nodes: [0, ...["body", "farBody", "face"].map(partNode)] }],
  nodes: [...jointNodes, ...PARTS.map(({ name, skin }, mesh) => ({ name, mesh, skin }))],
  meshes: PARTS.map(({ name, boxes, material, skin }) => ({
    name,
    primitives: [primitiveOf(boxes, material, skin === 0)],
  })),
  materials: [
    { name: "cloth", pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.9 } },
    { name: "polished", pbrMetallicRoughness: { metallicFactor: 0.1, roughnessFactor: 0.45 } },
  ],
  skins: [{ joints: JOINTS.map((_, i) => i), inverseBindMatrices: glb.add(Float32Array.from(inverseBinds), "MAT4") }],
  animations: Object.entries(CLIPS).map(([name, [seconds, poseAt]]) => animationOf(name, seconds, poseAt)),
});
writeFileSync(new URL("knight.glb", import.meta.url), file);
