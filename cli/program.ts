import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { jsonOption, repeated, setOption, toleranceOption, withMeasurementOptions } from "./options.ts";
import { printMessage, printText } from "./output.ts";
import { addStudyCommands } from "./study-commands.ts";

export const program = new Command("galvafem")
  .description("Current and potential in electrochemical cells, with an error estimate.")
  .version(manifest.version)
  .showHelpAfterError("(add --help for the usage)")
  .configureOutput({ writeOut: printText, writeErr: (text) => printMessage(text.replace(/\n$/, "")) })
  .exitOverride()
  .addHelpText("after", "\nTo start: galvafem new disk && galvafem run disk.yaml");

// Each action imports its own file, so that a command loads only what it needs.
program
  .command("run")
  .description("solve a case and print a summary")
  .argument("<case>", "a YAML or JSON case file")
  .addOption(setOption())
  .addOption(toleranceOption("the relative error to reach, in place of the case's"))
  .option("--out <folder>", "write a report, its figures and the data there")
  .addOption(jsonOption())
  .action(async (file, options) => (await import("./run.ts")).runCommand(file, options));

program
  .command("verify")
  .description("run the built-in benchmarks against their exact solutions")
  .argument("[names...]", "benchmarks to run; by default all")
  .option("--list", "list the benchmarks without running them")
  .addOption(toleranceOption("the relative error to reach, in place of each benchmark's"))
  .option("--out <folder>", "draw the papers' figures and plots of convergence there")
  .addOption(jsonOption())
  .action(async (names, options) => (await import("./verify.ts")).verifyCommand(names, options));

program
  .command("new")
  .description("write a commented case to start from")
  .argument("[template]", "leave out to list the templates")
  .argument("[file]", "by default TEMPLATE.yaml; - for standard output")
  .addOption(jsonOption())
  .action(async (template, file, options) => (await import("./new.ts")).newCommand(template, file, options));

withMeasurementOptions(program.command("inspect"))
  .description("say what a case, mesh, drawing or measurement holds, without solving")
  .argument("<file>", "a case, a Gmsh mesh, a DXF or SVG drawing, a PNG or TIFF image, or a measurement")
  .addOption(setOption())
  .option("--unit <unit>", "of a mesh's or a drawing's coordinates; by default the file's own, or m")
  .option("--gap <length>", "the widest gap to close in a drawing")
  .option("--ignore <name>", "a layer or id to leave out of a drawing; may be repeated", repeated)
  .option("--out <folder>", "draw the geometry with its names, or plot the measurement, there")
  .addOption(jsonOption())
  .action(async (file, options) => (await import("./inspect.ts")).inspectCommand(file, options));

addStudyCommands(program);

program
  .command("serve")
  .description("open the workbench, which solves in the browser")
  .argument("[case]", "a case to open, with the files that it names")
  .option("--port <number>", "on 127.0.0.1; by default 8417 or, if that is taken, any; 0 for any")
  .option("--no-open", "print the address without starting a browser")
  .addOption(jsonOption())
  .action(async (file, options) => (await import("./serve.ts")).serveCommand(file, options));
