import { describe, expect, test } from "vitest";
import { readMeasurements } from "../../../api/fit/files.ts";
import { inspect, parseCase, solve } from "../../../api/index.ts";
import interruption from "../../../cases/templates/interruption.yaml";
import { reportFiles } from "../../../report/files/index.ts";
import { utf16 } from "./encode.ts";
import { CURVE, numbers, read, refusalOf, SPECTRUM } from "./reading.ts";

const HEAD = "f (Hz),Z' (ohm),Z'' (ohm)";
const DOWN = [1000, 100, 10, 1];
const sweep = (frequencies, real) => frequencies.map((frequency) => `${frequency},${real},-1\n`).join("");

describe("several tables", () => {
  test.each([
    ["one after another", DOWN, DOWN, ""],
    ["upward", DOWN.toReversed(), DOWN.toReversed(), ""],
    ["down and back", DOWN, DOWN.toReversed(), ""],
    ["of different ranges", DOWN, [500, 50, 5], ""],
    ["each with headings", DOWN, DOWN, `\n${HEAD}\n`],
  ])("two spectra, %s", (_, first, second, between) => {
    const text = `${HEAD}\n${sweep(first, 1)}${between}${sweep(second, 2)}`;
    expect(read(text).warnings).toEqual([expect.stringMatching(/^Joined 2 tables/)]);
    expect(read(text, { table: "all" })).toMatchObject({ frequencies: [...first, ...second], warnings: [] });
    const { frequencies, impedance, warnings } = read(text, { table: 2 });
    expect([frequencies, impedance.re, warnings]).toEqual([second, second.map(() => 2), []]);
    expect(refusalOf(text, { table: 3 })).toMatch(/no table 3: the file has 2/);
  });

  test.each([
    `${HEAD}\n${sweep([10, 1000, 1, 100, 3, 300], 1)}`,
    `${HEAD}\n${sweep([1000, 100, 100, 10, 1], 1)}`,
    "E (V),I (A)\n0,1\n0.1,2\n0.2,3\n0.3,4\n0.2,2\n0.1,1\n0,0\n0.1,2",
  ])("one measurement stays one: %j", (text) => {
    expect(read(text)).toMatchObject({ understood: { tables: 1 }, warnings: [] });
  });

  test.each([
    "E (V),I (A),E (V),I (A)\n0,5,0.1,0.001\n1,6,0.2,0.003\n2,7,,",
    "E (V),I (A),,E (mV),I (mA)\n0,5,,100,1\n,,,200,3",
    "E (V),I (A),E (V).1,I (A).1\n0,5,0.1,0.001\n1,6,0.2,0.003",
    "Instrument Model:  CHI760E\n\nPotential/V, i1/A, i2/A\n\n0.1, 5, 0.001\n0.2, 6, 0.003",
    utf16("Date and time measurement:,2026-01-01 10:00:00\r\nV,µA,V,µA\r\n0,5,0.1,1000\r\n1,6,0.2,3000\r\n"),
  ])("curves side by side: %#", (file) => {
    expect(read(file).warnings[0]).toMatch(/2 tables. Table 1 \(columns 1, 2\)/);
    expect(read(file, { table: 2, positive: "anodic" })).toMatchObject({ ...CURVE, warnings: [] });
    expect(read(file, { table: "all", positive: "anodic" }).warnings).toEqual([]);
  });

  test("spectra that share their frequencies", () => {
    const text = `${HEAD},Z' (ohm),Z'' (ohm)\n1000,1,-1,3,-4\n10,1,-1,5,-12`;
    expect(numbers(read(text, { table: 2 }))).toEqual(SPECTRUM);
  });

  test("a fit of all tables takes each spectrum, and not the rest before them", () => {
    const text = `t (s),E (V)\n0,1\n1,1\n\n${HEAD}\n${sweep(DOWN, 1)}${sweep(DOWN, 2)}`;
    const found = readMeasurements([{ name: "a", bytes: Buffer.from(text) }], { table: "all" });
    expect(found.map(({ name, measurement }) => [name, measurement.impedance.re[0]])).toEqual([
      ["a, table 2", 1],
      ["a, table 3", 2],
    ]);
  });
});

test.each([
  [
    "n\tf (Hz)\tZre (ohm)\tZim (ohm)\tZmod (ohm)\n1\t100\t10\t-1\t10\n10\t12\t-5\t13\n3\t1\t20\t-15\t25",
    /^3: This row has 4 cells/,
  ],
  ["n,E (V),I (A),temp\n0.1,1,25\n2,0.2,2,25\n3,0.3,3,25", /^2: This row has 3 cells/],
  ["n,E (V),I (A),temp\n1,0.1,1,25\n2,0.2,2,25,7\n3,0.3,3,25", /^3: This row has 5 cells/],
  [
    "EC-Lab ASCII FILE\nRe(Z)/Ohm\t-Im(Z)/Ohm\ttime/s\t<Ewe>/V\t\n100\t3\t4\t0\t0.2",
    /^3: The headings end at column 4/,
  ],
  [`${HEAD}\n1,1000,3,-4\n2,10,5,-12`, /^2: There are 3 headings, but this row has 4 cells/],
  [`${HEAD}\n1000 Hz,3 ohm,-4\n10 Hz,5 ohm,-12`, /no unit beside them/],
  ["E (V),I (A),n,m\n0.1 V,1 A,1,1\n0.2 V,2 A,2,2", /^2: Expected a number, but found "0.1 V"/],
  ["t (s),I (A)\n0,1\n1,3-", /^3: Expected a number, but found "3-"/],
])("shifted or unclear cells are refused: %j", (text, message) => {
  expect(refusalOf(text)).toMatch(message);
});

describe("headings of particular programs", () => {
  const squidstat = "Step number,Step name,Repeats,Elapsed Time (s)";
  test.each([
    `${squidstat},Working Electrode (V),Working Electrode vs. NHE (V),Current (A),Counter Electrode (V)\n1,CV,1,0,0.1,0.3,0.001,9\n1,CV,1,1,0.2,0.4,0.003,9`,
    `${squidstat},Working Electrode vs. NHE (V),Working Electrode (V),Current (mA)\n1,CV,1,0,0.3,0.1,1\n1,CV,1,1,0.4,0.2,3`,
    "EC-Lab ASCII FILE\nmode\ttime/s\t<Ewe/V>\tI/mA\t\n1\t0\t0.1\t1\n1\t1\t0.2\t3",
    "Time (s),Terminal voltage [V],Current (A)\n0,0.1,1e-3\n1,0.2,3e-3",
    "Time,Test time (s),E (V),I (A),I (mA)\n10:00:00,0,0.1,0.001,1\n10:00:01,1,0.2,0.003,3",
    '"t\r\n(ms)","E\n(mV)","I\n(mA)",note\n0,100,1,"two\nlines"\n1000,200,3,',
    't (s),E (V),I (mA),note\n0,0.1,1,"\n1,0.2,3,"',
  ])("%j", (text) => {
    expect(read(text)).toMatchObject({ times: [0, 1], ...CURVE, warnings: [] });
  });

  test.each([
    `${squidstat},Frequency (Hz),Z' (Ohms),"-Z"" (Ohms)"\n1,EIS,1,0,1000,3,4\n1,EIS,1,1,10,5,12`,
    "freq / Hz,neg. Phase / °,Z / Ohm,Z' / Ohm,Z'' / Ohm\n1000,53,5,3,4\n10,67,13,5,12",
    "RelaxIS 3.0 Spectrum export\nData: Frequency\tData: Z'\tData: Z''\nDC=0.1, TM=33\tModel: none\t\n1000\t3\t-4\n10\t5\t-12",
    "<Application>\nName=VersaStudio\nDefinition=Segment #, E(V), Frequency(Hz), Z Real, Z Imag\n0,0,1000,3,-4\n0,0,10,5,-12\n</Segment1>",
  ])("%j", (text) => {
    expect(read(text)).toMatchObject({ ...SPECTRUM, warnings: [] });
  });
});

test.each([
  [
    "EXPLAIN\nZCURVE\tTABLE\n\tFreq\tZreal\tZimag\tZrealDrCor\tZimagDrCor\n\tHz\tohm\tohm\tohm\tohm\n\t1\t3\t-4\t2\t-3",
    /real=ZrealDrCor,imaginary=ZimagDrCor/,
  ],
  ["t (s),Probe (V),I (A)\n0,1,2", /No potential was read.*"Probe \(V\)"/],
  ["t (s),Negative potential (V),I (A)\n0,1,2", /No potential was read.*"Negative potential/],
  ["Time,E (V),I (A)\n00:01,1,2", /"Time" holds clock times/],
  ["Re(Z)/Ohm,-Im(Z)/Ohm,time/s,Ewe/V\n3,4,0,1", /belong to a spectrum, but no frequency/],
  ["freq/Hz,Re(Z)/Ohm,time/s,Ewe/V\n3,4,0,1", /belong to a spectrum, but no complete impedance/],
  ["E (V),Current (mA),Current blank (mA)\n1,2,3", /and not "Current blank \(mA\)"/],
  ["E vs RHE (V),E vs Ag/AgCl (V),I (A)\n1,2,3", /and not "E vs Ag\/AgCl \(V\)"/],
  [`${HEAD},Z' fit (ohm),Z'' fit (ohm)\n1,2,-3,2,-3`, /and not "Z' fit \(ohm\)"/],
  [`${HEAD}\n${sweep([100, 100, 10, 10, 1, 1], 1)}`, /3 of the 6 rows repeat the frequency/],
  ["t (s);I (A)\n0;1\n1.000;2", /point in "1.000" was read as a decimal mark/],
])("what is passed over is named: %j", (text, message) => {
  expect(read(text).warnings).toEqual([expect.stringMatching(message)]);
});

test("our own transient and profile are read back", () => {
  const result = solve(parseCase(interruption.replace(/times: .*/, "times: [0, 2 ms]")), {
    tolerance: 0.03,
    detail: true,
  });
  const files = Object.fromEntries(reportFiles(result).map((file) => [file.name, file]));
  const { potential, current } = result.electrodes.disk;
  const textOf = (name) => Buffer.from([...files[name].pieces()].join(""));
  expect(read(textOf("transient.csv"))).toMatchObject({ times: result.times, potential, current, warnings: [] });
  const profile = read(textOf("profile-disk.csv"));
  expect(profile.understood.columns.map(({ heading }) => heading)).toEqual([
    "time (s)",
    "E - phi (V)",
    "current density (A/m²)",
  ]);
  expect(profile.warnings.join()).not.toMatch(/unit|heading|columns/);
});

test("a drive's file with shifted headings is refused, and not read by position", () => {
  const spec = parseCase(interruption.replace(/current: \{.*/, "current: { file: a.txt }"));
  const giving = (text) => ({ readFile: () => Buffer.from(text) });
  expect(() => inspect(spec, giving("t (s)\tI (mA)\t\n1\t0\t5\n2\t1\t5"))).toThrow(/may be shifted/);
  expect(inspect(spec, giving("t (s)\tLoad (mA)\n0\t5\n1\t5")).warnings.join()).toMatch(/"Load \(mA\)" as the current/);
});
