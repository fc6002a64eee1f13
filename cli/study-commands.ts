import { type Command, InvalidArgumentError, Option } from "commander";
import { jsonOption, repeated, setOption, toleranceOption, withMeasurementOptions } from "./options.ts";

/** Takes names with commas between, or the option several times. */
function namesOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text, earlier?: string[] | boolean) => {
    const names = text.split(",").map((name) => name.trim());
    if (names.every(Boolean)) return [...(Array.isArray(earlier) ? earlier : []), ...names];
    throw new InvalidArgumentError("Give the names of parameters with commas between, as in kappa,cdl.");
  });
}

function readShard(text: string): { index: number; count: number } {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give a part and the number of parts, counted from 1, as in 1/4.");
}

function readJobs(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of threads, such as 4.");
}

function readTables(text: string): number[] | "all" {
  if (text.toLowerCase() === "all") return "all";
  if (/^[1-9]\d*(, *[1-9]\d*)*$/.test(text)) return text.split(",").map(Number);
  throw new InvalidArgumentError("Give a table's number, counted from 1, several as in 2,3, or all.");
}

/** Adds the commands that solve a case many times. */
export function addStudyCommands(program: Command): void {
  program
    .command("sweep")
    .description("solve a case for many values of its parameters, on all cores")
    .argument("<case>", "a YAML or JSON case file")
    .option(
      "--vary <name=values>",
      "a list, r0=1mm,2mm, or a range with its count, r0=1mm:5mm:9 or r0=1mm:1m:7:log; may be repeated",
      repeated,
    )
    .addOption(namesOption("--sensitivities [names]", "differentiate the results by these parameters, or by all"))
    .addOption(setOption())
    .addOption(toleranceOption("the relative error to reach, in place of the case's"))
    .option("--out <folder>", "keep the runs, the table and the plots there, and resume from it")
    .option("--retry", "solve again the runs that the folder holds as failed")
    .option("--shard <i/n>", "solve only part i of n, counted from 1", readShard)
    .option("-j, --jobs <number>", "threads; by default one for each core", readJobs)
    .addOption(jsonOption())
    .action(async (file, options) => (await import("./sweep.ts")).sweepCommand(file, options));

  const fit = withMeasurementOptions(program.command("fit"));
  // Unlike inspect, a fit can take several tables of a file.
  for (const option of fit.options.filter(({ long }) => long === "--table")) {
    option.argParser(readTables).description = "which table of several; 2,3 or all fits each as a measurement";
  }
  fit
    .description("fit parameters to spectra, transients and polarization curves")
    .argument("<case>", "a YAML or JSON case file")
    .argument("<data...>", "one or more measurements; galvafem inspect shows how each is read")
    .addOption(namesOption("--free <names>", "the parameters to fit, as in kappa,cdl"))
    .addOption(namesOption("--local <names>", "parameters to fit for each measurement apart"))
    .option("--each <name=values>", "a value for each measurement, as in bias=0V,0.1V; may be repeated", repeated)
    .addOption(namesOption("--linear <names>", "free parameters that may change sign"))
    .addOption(setOption())
    .option("--from <value>", "the least frequency, time or potential to use; may be repeated for each kind", repeated)
    .option("--to <value>", "the greatest", repeated)
    .addOption(new Option("--weighting <kind>", "of the residuals").choices(["modulus", "uniform"]))
    .option("--electrode <name>", "the electrode that was measured")
    .option("--reference <probe>", "the probe against which its potential was measured")
    .addOption(new Option("--observe <column>", "which to compare").choices(["current", "potential"]))
    .option("--time-zero <time>", "the time in the data at which the case starts")
    .option("--open-circuit <voltage>", "for a model that gives a voltage loss: the data are this less the loss")
    .addOption(toleranceOption("the relative error of each solve, in place of the case's"))
    .option("--out <folder>", "write the fitted case, the table and the plots there")
    .addOption(jsonOption())
    .action(async (file, data, options) => (await import("./fit.ts")).fitCommand(file, data, options));
}
