export type * from "./core/hooks.ts";
export type * from "./core/progress.ts";
export * from "./core/settings.ts";
export { accountOf, type Violation, violationsOf } from "./explain/index.ts";
export { type ExportRequest, exportModel, type Obstacle } from "./export/index.ts";
export { findConflict, solve } from "./solve.ts";
