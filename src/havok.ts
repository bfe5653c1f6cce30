export { HavokDriver } from "./adapters/havok/havokDriver.js";
export type { BodyDriverOptions, DrivingBehavior } from "./adapters/physics/driverInputs.js";
