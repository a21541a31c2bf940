#!/usr/bin/env node
import { join } from "node:path";
import { launchCommand } from "../../../runtime/threads/launch.ts";

launchCommand(join(__dirname, "runtime"));
