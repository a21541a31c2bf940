/** The thread in which the command and the library compile and run. */
import {
  closeOutputs,
  failureOf,
  parseCommandLine,
  reportFailure,
  serveSupervisor,
} from "../../../runtime/public/run.ts";
import type { LibraryJob } from "../../api/job.ts";
import { serveLibrary } from "../../api/serve.ts";
import { run } from "../run.ts";

const OTHER_COMMANDS = ["build", "emit", "check", "explain", "export", "help"];

async function dispatch(words: string[]): Promise<number> {
  const [first] = words;
  if (!OTHER_COMMANDS.includes(first)) {
    const { options, args } = parseCommandLine(words);
    const [file, ...rest] = args[0] === "run" ? args.slice(1) : args;
    if (file !== undefined && !file.startsWith("-")) return run(file, { options, args: rest });
  }
  // Running is the usual case, and starts sooner without the parser of the other commands.
  const { execute } = await import("../commands/index.ts");
  return execute(words);
}

void serveSupervisor(async (job: string[] | LibraryJob) => {
  if (!Array.isArray(job)) return serveLibrary(job);
  try {
    const status = await dispatch(job);
    closeOutputs();
    return status;
  } catch (error) {
    return reportFailure(failureOf(error));
  }
});
