export { BodyDriver } from "./adapters/cannon/bodyDriver.js";
