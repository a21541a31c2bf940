/** What the compiler's warnings take from the runtime, so that they agree with it in facts and in words. */

export { ENTRY_POINTS } from "../program/life-cycle.ts";
export {
  intendedSetting,
  isSetting,
  PUBLISHED_GLOBALS,
  spellingsOf,
} from "../program/solver-globals.ts";
export { nearestName, suspectedName } from "../program/spelling.ts";
export { formatNotice } from "../results/code-frame.ts";
export { decisionGlobals } from "../stdlib/globals/decisions.ts";
export { optimizerCatalogue } from "../stdlib/optimizer/catalogue.ts";
export { describeArity } from "../values/core/arguments.ts";
export { catalogue as valueCatalogue, VALUE_TOO_EARLY } from "../values/core/catalogue.ts";
export { type CastType, INT_TYPES, type IntType, isCastType } from "../values/core/sized-types.ts";
