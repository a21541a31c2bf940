import { Command, InvalidArgumentError, Option } from "commander";
import { benchmarkBent } from "./bent/benchmark.ts";
import { benchmarkHighs } from "./highs-alone.ts";
import { benchmarkLinear } from "./linear/benchmark.ts";
import { benchmarkQuality } from "./quality.ts";
import { benchmarkRich } from "./rich/benchmark.ts";
import { benchmarkScaling } from "./scaling.ts";
import { benchmarkScripts } from "./scripts.ts";
import { benchmarkGrowth, benchmarkMatrix, benchmarkModel } from "./size.ts";
import { benchmarkStartUp } from "./start-up.ts";

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive whole number.");
  return Number(text);
}

function names(text: string): string[] {
  return text.split(",");
}

function seeds(text: string): number[] {
  if (!/^\d+(,\d+)*$/.test(text)) throw new InvalidArgumentError("Expected whole numbers, such as 1,2,3.");
  return names(text).map(Number);
}

function timeOption(seconds: number): Option {
  return new Option("--time <seconds>", "search time per run").argParser(count).default(seconds);
}

function threadsOption(threads: number): Option {
  return new Option("--threads <n>", "solver threads").argParser(count).default(threads);
}

function solverOption(): Option {
  return new Option("--solver <names>", "search only with these subsolvers, separated by commas");
}

function repeatsOption(repeats: number): Option {
  return new Option("--repeats <n>", "runs, of which the fastest counts").argParser(count).default(repeats);
}

const program = new Command("npm run bench --").showHelpAfterError();

program
  .command("quality", { isDefault: true })
  .description("Solve instances with the examples, and print gaps to the best known values")
  .argument("<folder>", "holds best-known.tsv and a folder of instances per family")
  .requiredOption("--checker <file>", "given FAMILY INSTANCE SOLUTION, prints the cost or fails")
  .option("--family <names>", "only these families, separated by commas", names)
  .option("--instance <texts>", "only files whose name contains one of these", names)
  .option("--model <words>", "only these spellings: 'main', 'other', or the word after the dash", names)
  .option("--seeds <numbers>", "one run for each of these seeds", seeds, [1])
  .addOption(timeOption(10))
  .addOption(threadsOption(2))
  .addOption(solverOption())
  .action(benchmarkQuality);

program
  .command("bent")
  .description("Compare each example's gap with its gaps under rules that leave the best solutions alone")
  .argument("<folder>", "holds best-known.tsv and a folder of instances per family")
  .requiredOption("--checker <file>", "given FAMILY INSTANCE SOLUTION, prints the cost or fails")
  .option("--family <names>", "only these families, separated by commas", names)
  .option("--bend <names>", "only these bends, beside the plain model", names)
  .option("--instance <texts>", "files whose name contains one of these, instead of one per family", names)
  .option("--seeds <numbers>", "the mean over these seeds", seeds, [1])
  .addOption(timeOption(10))
  .addOption(threadsOption(2))
  .addOption(solverOption())
  .action(benchmarkBent);

program
  .command("rich")
  .description("Solve models that are no textbook's, and print gaps to the best known values")
  .argument("<folder>", "holds the instances that test/bench/rich/table.ts names")
  .option("--only <names>", "only these models or groups, separated by commas", names)
  .option("--seeds <numbers>", "the mean over these seeds", seeds, [1])
  .addOption(timeOption(10))
  .addOption(threadsOption(2))
  .addOption(solverOption())
  .action(benchmarkRich);

program
  .command("scaling")
  .description("Compare moves per second on sparse max-cut with n and 10 n vertices")
  .option("--vertices <n>", "the smaller size", count, 2000)
  .addOption(timeOption(5))
  .addOption(threadsOption(1))
  .action(benchmarkScaling);

program
  .command("highs")
  .description("Give the examples' linear programs to HiGHS alone, on one thread with its default settings")
  .argument("<folder>", "holds best-known.tsv and a folder of instances per family")
  .option("--family <names>", "only these families, separated by commas", names, ["mknapsack"])
  .option("--instance <texts>", "only files whose name contains one of these", names)
  .option("--model <words>", "only these spellings: 'main', 'other', or the word after the dash", names, [
    "main",
  ])
  .option("--seeds <numbers>", "one run for each of these seeds", seeds, [1])
  .addOption(timeOption(10))
  .action(benchmarkHighs);

program
  .command("linear")
  .description("Compare the portfolio with HiGHS alone on one thread, on generated linear models")
  .option("--model <names>", "only these models, separated by commas", names)
  .option("--seeds <numbers>", "one instance and run for each of these seeds", seeds, [1])
  .addOption(timeOption(10))
  .addOption(threadsOption(2))
  .action(benchmarkLinear);

program
  .command("scripts")
  .description("Time LSP programs against the same programs in JavaScript and Lua")
  .option("--only <names>", "only these workloads, separated by commas", names)
  .option("--no-lua", "skip Lua")
  .addOption(repeatsOption(3))
  .action(benchmarkScripts);

program
  .command("start-up")
  .description("Time a one-line program, and its bundle, against 'node -e 0'")
  .addOption(repeatsOption(20))
  .action(benchmarkStartUp);

program
  .command("model")
  .description("Build a million-node model, and as many plain JavaScript objects")
  .addOption(repeatsOption(3))
  .action(benchmarkModel);

program
  .command("growth")
  .description("Compare time and memory with ten times the source, the data and the model")
  .addOption(repeatsOption(2))
  .action(benchmarkGrowth);

program
  .command("matrix")
  .description("Measure the peak memory of solving a tour over a 5,000 by 5,000 matrix")
  .addOption(timeOption(5))
  .addOption(threadsOption(2))
  .action(benchmarkMatrix);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
