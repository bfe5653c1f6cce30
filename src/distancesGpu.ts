export { GpuDistanceField } from "./gpu/distanceField/gpuDistanceField.js";
