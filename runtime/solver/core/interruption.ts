export { checkpoint, Interruption, spend, uninterrupted, unlessInterrupted } from "../../model/index.ts";
