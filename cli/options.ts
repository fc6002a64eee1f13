import { type Command, InvalidArgumentError, Option } from "commander";

export interface JsonOption {
  readonly json?: boolean;
}

/** The options that several commands share. */
export interface CommonOptions extends JsonOption {
  readonly set?: Record<string, string>;
  readonly tolerance?: number;
  readonly out?: string;
}

export function jsonOption(): Option {
  return new Option("--json", "print one JSON value, in SI units");
}

export function setOption(): Option {
  return new Option("--set <name=value>", "change a parameter, as in r0=1mm; may be repeated").argParser(
    (text, earlier: CommonOptions["set"]) => {
      const [name, value] = /^([^=]*)=(.*)$/s.exec(text)?.slice(1) ?? ["", ""];
      if (name.trim() && value.trim()) return { ...earlier, [name.trim()]: value.trim() };
      throw new InvalidArgumentError("Write a name, = and a value, as in --set r0=1mm.");
    },
  );
}

export function toleranceOption(description: string): Option {
  return new Option("--tolerance <number>", description).argParser((text) => {
    const tolerance = Number(text);
    if (tolerance > 0 && tolerance < 1) return tolerance;
    throw new InvalidArgumentError("Give a number between 0 and 1, such as 1e-6.");
  });
}

const COLUMN_ROLES = ["frequency", "real", "imaginary", "modulus", "phase", "time", "potential", "current", "output"];

/** Takes role=value, several times or with commas between. */
function byRoleOption(flags: string, about: string, example: string, roles: readonly string[]): Option {
  return new Option(flags, `${about}, as in ${example}`).argParser((text, earlier?: Record<string, string>) => {
    const pairs = text.split(/,(?= *\w+ *=)/).map((part) => /^ *(\w+) *= *(.+)$/s.exec(part)?.slice(1) ?? ["", ""]);
    if (pairs.every(([role]) => roles.includes(role))) return { ...earlier, ...Object.fromEntries(pairs) };
    throw new InvalidArgumentError(`Write it as in ${example}. The names are: ${roles.join(", ")}.`);
  });
}

/** Adds the options that override how a measurement is read. They are named as in `MeasurementOptions`. */
export function withMeasurementOptions(command: Command): Command {
  const tableNumber = (text: string): number | "all" => {
    if (text === "all") return text;
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError("Give a table's number, counted from 1, or all.");
  };
  return command
    .optionsGroup("Options for a measurement:")
    .addOption(byRoleOption("--columns <role=column>", "by heading or number", "potential=1,current=2", COLUMN_ROLES))
    .addOption(byRoleOption("--units <role=unit>", "of the columns", "current=mA/cm2", [...COLUMN_ROLES, "impedance"]))
    .addOption(new Option("--imaginary <sign>", "whether the file holds Z″ or −Z″").choices(["signed", "negated"]))
    .addOption(new Option("--positive <current>", "what the file counts as positive").choices(["anodic", "cathodic"]))
    .addOption(new Option("--decimal <mark>", "of the numbers").choices(["point", "comma"]))
    .option("--table <number>", "which table of several, or all", tableNumber)
    .option("--area <area>", "of the electrode, to turn values per area into totals and back")
    .optionsGroup("Options:");
}

/** Collects the values of an option that may be repeated. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The parts of a list that has commas between them. */
export function listIn(text: string): string[] {
  return text.split(",").map((part) => part.trim());
}

/** Takes names with commas between, or the option several times. */
export function namesOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text, earlier?: string[] | boolean) => {
    const names = listIn(text);
    if (names.every(Boolean)) return [...(Array.isArray(earlier) ? earlier : []), ...names];
    throw new InvalidArgumentError("Give the names of parameters with commas between, as in kappa,cdl.");
  });
}

export function readShard(text: string): { index: number; count: number } {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give a part and the number of parts, counted from 1, as in 1/4.");
}

export function readJobs(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of threads, such as 4.");
}

export function readTables(text: string): number[] | "all" {
  if (text.toLowerCase() === "all") return "all";
  if (/^[1-9]\d*(, *[1-9]\d*)*$/.test(text)) return text.split(",").map(Number);
  throw new InvalidArgumentError("Give a table's number, counted from 1, several as in 2,3, or all.");
}
