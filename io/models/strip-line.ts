import type { UserOutput } from "../../physics/outputs/model.ts";
import type { Line, StripLine } from "../../physics/strip-line/index.ts";
import { asWaveform } from "../../studies/waveform.ts";
import { COMMON_FIELDS, type CommonCase, openCase, type ResolveOptions, readTolerance } from "../case/common.ts";
import { NOT_NEGATIVE, POSITIVE, type Reader } from "../case/reader.ts";
import { object, oneOf, optional, tagged } from "../case/schema.ts";
import { readFrequencies, readTimes, type SequenceSpec, sequence } from "../case/sequence.ts";
import { quantity } from "../case/values.ts";
import { type Found, valueWarnings } from "../case/warnings.ts";
import { readWaveform, type WaveformSpec, waveform } from "../case/waveform.ts";
import { atPath, EXACT, FREQUENCY, readFinalOutputs, spectrumNumbers } from "../outputs/final.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Quantity } from "../quantity/quantity.ts";
import { nearest, quote } from "../suggest.ts";

interface MetalSpec {
  readonly resistivity: Quantity;
  /** Of each electrode; thick by default. */
  readonly thickness?: Quantity;
  /** Causal by default. The resistive term, which is the paper's, leaves out the metal's own inductance. */
  readonly skin?: "causal" | "resistive";
}

interface ElectrolyteSpec {
  readonly resistivity: Quantity;
  /** Relative; 1 by default. */
  readonly permittivity?: Quantity;
}

/** Each of the two, per area. It blocks without a resistance, and is ideal with neither key. */
interface InterfaceSpec {
  readonly capacitance?: Quantity;
  readonly resistance?: Quantity;
}

interface SpectrumStudy {
  readonly type: "impedance";
  readonly frequencies: SequenceSpec;
}

interface TransientStudy {
  readonly type: "transient";
  readonly times: SequenceSpec;
}

/** Two parallel electrodes fed at one end, as a transmission line. */
export interface StripLineCase extends CommonCase {
  readonly model: "strip-line";
  readonly width: Quantity;
  readonly gap: Quantity;
  /** Endless by default. */
  readonly length?: Quantity;
  /** "open" (the default), "short" or a resistance. */
  readonly end?: Quantity;
  readonly metal: MetalSpec;
  readonly electrolyte: ElectrolyteSpec;
  readonly interface?: InterfaceSpec;
  /** For a transient study. */
  readonly current?: WaveformSpec;
  readonly study: SpectrumStudy | TransientStudy;
}

const spectrum = { schema: object<SpectrumStudy>({ type: oneOf("impedance"), frequencies: sequence }) };
const transient = { schema: object<TransientStudy>({ type: oneOf("transient"), times: sequence }) };

export const stripLineSchema = object<StripLineCase>({
  model: oneOf("strip-line"),
  ...COMMON_FIELDS,
  width: quantity,
  gap: quantity,
  length: optional(quantity),
  end: optional(quantity),
  metal: object<MetalSpec>({
    resistivity: quantity,
    thickness: optional(quantity),
    skin: optional(oneOf("causal", "resistive")),
  }),
  electrolyte: object<ElectrolyteSpec>({ resistivity: quantity, permittivity: optional(quantity) }),
  interface: optional(object<InterfaceSpec>({ capacitance: optional(quantity), resistance: optional(quantity) })),
  current: optional(waveform),
  study: tagged<StripLineCase["study"]>(
    "type",
    { impedance: spectrum, transient },
    "an impedance or a transient study",
  ),
});

const ENDS = new Map([
  ["open", Number.POSITIVE_INFINITY],
  ["short", 0],
]);

function readExtent(spec: Quantity | undefined, reader: Reader): number {
  return spec === undefined ? Number.POSITIVE_INFINITY : reader.number(spec, KINDS.length, POSITIVE);
}

function readEnd({ end = "open", length }: StripLineCase, reader: Reader): number {
  if (length === undefined && end !== "open")
    throw reader.error('An endless line has no far end. Give a "length", or take "end" out.');
  if (typeof end === "string" && /^\p{L}+$/u.test(end) && !reader.parameters.declares(end)) {
    const known = ENDS.get(end);
    if (known !== undefined) return known;
    const meant = nearest(end, ENDS.keys());
    const fix = meant ? `Did you mean ${quote(meant)}?` : "Write open, short or a resistance, such as 50 mohm.";
    throw reader.error(`${quote(end)} is not a kind of end. ${fix}`);
  }
  return reader.number(end, KINDS.resistance, NOT_NEGATIVE);
}

function readInterface(spec: InterfaceSpec, reader: Reader): Line["interface"] {
  const blocks = spec.resistance === undefined && spec.capacitance !== undefined;
  const range = blocks
    ? { ...POSITIVE, wanted: "positive, or no current could pass a blocking interface" }
    : NOT_NEGATIVE;
  return {
    capacitance: reader.at("capacitance").number(spec.capacitance ?? 0, KINDS.areaCapacitance, range),
    resistance: blocks
      ? Number.POSITIVE_INFINITY
      : reader.at("resistance").number(spec.resistance ?? 0, KINDS.areaResistance, NOT_NEGATIVE),
  };
}

function readStudy(
  { study, current, metal }: StripLineCase,
  reader: Reader,
  options: ResolveOptions,
): StripLine["study"] {
  const times = study.type === "transient" ? readTimes(study.times, reader.at("study", "times")) : [];
  const context = { options, study: study.type, end: times.at(-1) ?? 0, warnings: new Set<string>() };
  // The line is linear, so a steady current changes nothing in its spectrum.
  const drive = current === undefined ? undefined : readWaveform(current, "current", reader.at("current"), context);
  if (study.type === "impedance") {
    return { type: study.type, frequencies: readFrequencies(study.frequencies, reader.at("study", "frequencies")) };
  }
  if (drive === undefined)
    throw reader
      .at("study")
      .error('A transient needs a current. Add "current", such as 1 A or { steps: [[0, 1 A], [1 ms, 0]] }.');
  if (metal.skin === "resistive") {
    throw reader
      .at("metal", "skin")
      .error("The resistive skin term would answer before a pulse begins, so it has no transient. Use skin: causal.");
  }
  return { type: study.type, times, current: asWaveform(drive), warnings: [...context.warnings] };
}

export function resolveStripLine(spec: StripLineCase, options: ResolveOptions = {}): StripLine {
  const reader = openCase(spec, options);
  const { metal, electrolyte } = spec;
  return {
    tolerance: readTolerance(spec, reader, options),
    width: readExtent(spec.width, reader.at("width")),
    gap: readExtent(spec.gap, reader.at("gap")),
    length: readExtent(spec.length, reader.at("length")),
    end: readEnd(spec, reader.at("end")),
    metal: {
      resistivity: reader.at("metal", "resistivity").number(metal.resistivity, KINDS.resistivity, NOT_NEGATIVE),
      thickness: readExtent(metal.thickness, reader.at("metal", "thickness")),
      skin: metal.skin ?? "causal",
    },
    electrolyte: {
      resistivity: reader.at("electrolyte", "resistivity").number(electrolyte.resistivity, KINDS.resistivity, POSITIVE),
      permittivity: reader
        .at("electrolyte", "permittivity")
        .number(electrolyte.permittivity ?? 1, KINDS.number, NOT_NEGATIVE),
    },
    interface: readInterface(spec.interface ?? {}, reader.at("interface")),
    study: readStudy(spec, reader, options),
  };
}

/** Warnings for the values of a line that lie outside the range of real ones. */
export function stripLineWarnings(spec: StripLineCase, line: StripLine, options: ResolveOptions): string[] {
  const values: Found[] = [
    ...(["width", "gap", "length"] as const).flatMap((key): Found[] =>
      Number.isFinite(line[key]) ? [["extent", line[key], [key]]] : [],
    ),
    ["metalResistivity", line.metal.resistivity, ["metal", "resistivity"]],
    ["electrolyteResistivity", line.electrolyte.resistivity, ["electrolyte", "resistivity"]],
    ["capacitance", line.interface.capacitance || undefined, ["interface", "capacitance"]],
  ];
  const ofFile = line.study.type === "transient" ? (line.study.warnings ?? []) : [];
  return [...ofFile, ...valueWarnings(values, spec, options)];
}

export function stripLineOutputs(spec: StripLineCase, options: ResolveOptions): UserOutput[] {
  const { resistance, length, potential, current } = KINDS;
  const numbers =
    spec.study.type === "impedance"
      ? [...spectrumNumbers(["impedance"], resistance.dimension), FREQUENCY, atPath(length.dimension, ["penetration"])]
      : [atPath(potential.dimension, ["loss"]), atPath(current.dimension, ["current"], EXACT)];
  return readFinalOutputs(spec, options, () => ({ groups: [], others: new Map(numbers) }));
}
