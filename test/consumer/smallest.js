import { NavAgentBehavior, NavCrowd } from "harmonav";

window.harmonav = { NavAgentBehavior, NavCrowd };
