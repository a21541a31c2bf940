import { type CommandDefinition, NO_OPTIMIZE } from "./command.ts";

/** Only for the help and for wrong calls: a well-formed `run` never reaches this parser. */
export const defineRun: CommandDefinition = (lspc) => {
  lspc
    .command("run")
    .description("compile a program and run it (the default); see 'lspc help run'")
    .argument("<file>")
    .argument("[arguments...]", "name=value sets a global; anything after -- goes to the program")
    .option("--time-limit <seconds>", "stop each search after this time")
    .option("--seed <n>", "seed of the search")
    .option("--threads <n>", "threads to search on; 0 chooses by the machine")
    .option("--solver <names>", "search only with these subsolvers, separated by commas")
    .option("--json <file>", "write the result of the last search")
    .option("--report <file>", "write a page about the last search, in HTML")
    .option(...NO_OPTIMIZE)
    .action((file: string) => lspc.error(`error: unknown option '${file}'`));
};
