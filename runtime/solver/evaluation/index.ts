export { checkNetwork } from "./check.ts";
export { type Collection, NONE } from "./collection.ts";
export { Network } from "./network.ts";
export { nudge } from "./nudge.ts";
