import { Animation } from "@babylonjs/core/Animations/animation.pure.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.pure.js";
import { Bone } from "@babylonjs/core/Bones/bone.pure.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { RegisterBufferAlign } from "@babylonjs/core/Buffers/buffer.align.pure.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.pure.js";
import { Engine } from "@babylonjs/core/Engines/engine.pure.js";
import { RegisterCoreEngineExtensions } from "@babylonjs/core/Engines/engineRegistration.pure.js";
import { RegisterEngineUniformBuffer } from "@babylonjs/core/Engines/Extensions/engine.uniformBuffer.pure.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.pure.js";
import { RegisterStandardMaterial, StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.pure.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.pure.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.pure.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.pure.js";
import { Scene } from "@babylonjs/core/scene.pure.js";
import { NavAgentBehavior, NavCrowd } from "harmonav";

// The least with which Babylon draws a mesh. The package must bring whatever else it needs.
RegisterBufferAlign();
RegisterCoreEngineExtensions();
RegisterEngineUniformBuffer();
RegisterStandardMaterial();

// The same names as the script tags give, so that one game runs on either.
window.BABYLON = { CreateBox, CreateGround, Engine, FreeCamera, Scene, StandardMaterial, Vector3, WebGPUEngine };
Object.assign(window.BABYLON, { Animation, AnimationGroup, Bone, Matrix, Skeleton });
// The debug views come last, so that what they register cannot stand in for what the crowd needs.
window.Harmonav = { NavAgentBehavior, NavCrowd, importDebug: () => import("harmonav/debug") };
