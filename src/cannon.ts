export { BodyDriver } from "./adapters/cannon/bodyDriver.js";
export type { BodyImpostor } from "./adapters/cannon/bodyInputs.js";
export type { BodyDriverOptions, DrivingBehavior } from "./adapters/physics/driverInputs.js";
