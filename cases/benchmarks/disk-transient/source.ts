import { edited } from "../benchmark.ts";
import source from "./case.yaml";

/** The disk with a double layer, at a reaction rate J and under another drive and study. At J = 0 it blocks. */
export function diskCase(J: number, drive: { current: unknown } | { potential: unknown }, study: object): string {
  return edited(source, {
    ...(J === 0 ? { "electrodes.disk.kinetics": undefined } : { "parameters.J": J }),
    "electrodes.disk.current": undefined,
    ...Object.fromEntries(Object.entries(drive).map(([kind, value]) => [`electrodes.disk.${kind}`, value])),
    study,
  });
}
