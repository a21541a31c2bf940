export { accountOf, slowLinesOf } from "./account.ts";
export { ConflictSearch } from "./conflict.ts";
export { conflictLines, violationLines } from "./lines.ts";
export { type Violation, violationsOf } from "./violations.ts";
