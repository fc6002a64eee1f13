// The public entry `galvafem/analytic`: exact solutions, which share no code with the engine.
export { poreImpedance } from "./benchmarks/blocking-pore/exact.ts";
export { type DiskPoint, type DiskResponse, type DiskSeries, diskSeries } from "./benchmarks/disk-series/index.ts";
export { type TafelDisk, tafelDisk } from "./benchmarks/disk-tafel/exact.ts";
export { type HullCell, hullCell } from "./benchmarks/hull-cell/exact.ts";
export { microporeDrop } from "./benchmarks/micropore/exact.ts";
export { constrictionFactor, steppedConstrictionFactor, type TafelPore, tafelPore } from "./benchmarks/pore/exact.ts";
export { recessedDiskResistance } from "./benchmarks/recessed-disk/exact.ts";
export { type StripSection, stripSectionImpedance } from "./benchmarks/strip-line/exact.ts";
export { type GalvanicStrips, galvanicStrips } from "./benchmarks/waber-strips/exact.ts";
export { type ChannelPlates, channelPlates } from "./benchmarks/wagner/exact.ts";
