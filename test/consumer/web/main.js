import { bakeField, bakeFieldAsync } from "harmonav/core";

window.harmonav = { bakeField, bakeFieldAsync };
