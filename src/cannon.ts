export { BodyDriver } from "./adapters/cannon/bodyDriver.js";
export type { BodyDriverOptions, BodyImpostor, DrivingBehavior } from "./adapters/cannon/driverInputs.js";
