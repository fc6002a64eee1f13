// The public entry `galvafem/analytic`: exact solutions, which share no code with the engine.
export { poreImpedance } from "./blocking-pore/exact.ts";
export { type DiskPoint, type DiskResponse, type DiskSeries, diskSeries } from "./disk-series/index.ts";
export { type TafelDisk, tafelDisk } from "./disk-tafel/exact.ts";
export { type HullCell, hullCell } from "./hull-cell/exact.ts";
export { microporeDrop } from "./micropore/exact.ts";
export { constrictionFactor, steppedConstrictionFactor, type TafelPore, tafelPore } from "./pore/exact.ts";
export { recessedDiskResistance } from "./recessed-disk/exact.ts";
export { type StripSection, stripSectionImpedance } from "./strip-line/exact.ts";
export { type GalvanicStrips, galvanicStrips } from "./waber-strips/exact.ts";
export { type ChannelPlates, channelPlates } from "./wagner/exact.ts";
