import { InvalidArgumentError, Option } from "commander";

export interface JsonOption {
  readonly json?: boolean;
}

export interface SetOption {
  readonly set?: Record<string, string>;
}

export interface ToleranceOption {
  readonly tolerance?: number;
}

export function jsonOption(): Option {
  return new Option("--json", "print one JSON value, in SI units");
}

export function setOption(): Option {
  return new Option("--set <name=value>", "change a parameter, as in r0=1mm; may be repeated").argParser(
    (text, earlier: SetOption["set"]) => {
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
