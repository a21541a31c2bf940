/** All that a built file calls. */
export * from "../embed/built-module.ts";
export * from "./launch.ts";
