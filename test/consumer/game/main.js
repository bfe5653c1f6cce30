import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { NavAgentBehavior, NavCrowd } from "harmonav";
import { NavDebugView } from "harmonav/debug";

// The same names as the script tags give, so that one game runs on either.
window.BABYLON = { CreateBox, CreateGround, Engine, FreeCamera, Scene, StandardMaterial, Vector3, WebGPUEngine };
Object.assign(window.BABYLON, { Animation, AnimationGroup, Bone, Matrix, Skeleton });
window.Harmonav = { NavAgentBehavior, NavCrowd, NavDebugView };
