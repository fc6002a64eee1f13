import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../../io/formats/encoding.ts";
import { CURVE, numbers, read, SAMPLES, SPECTRUM } from "./reading.ts";

describe("headings", () => {
  test.each([
    "f (Hz),Z' (Ω),Z'' (Ω)\n1000,3,-4\n10,5,-12",
    "Frequency [kHz];Z′ [mΩ];−Z″ [mΩ]\n1;3000;4000\n0,01;5000;12000",
    '"-Z""/ohm","Z\'/ohm","Freq/Hz"\n"4","3","1000"\n"12","5","10"',
    "freq_Hz\tZ_real_ohm\tminus_Z_imag_ohm\n1e3\t3\t4\n1D1\t5\t12",
    "# FREQ/HZ RE(Z)/KOHM -IM(Z)/KOHM\n1000 0.003 0.004\n10 0.005 0.012",
    "Frequency (Hz)   Real part (ohm)   Imaginary part (ohm)\n 1000  3  −4\n   10  5  −12",
    "My cell, 25 degC\n\nf,Re,Im,,\nHz,ohm,ohm,,\n1000,3,-4,,first\n,,,,\n\n10,5,-12,,\n",
    'f (Hz),Zre (ohm),Zim (ohm)\n"1,000.0",3,-4\n10.0,5,-12',
    '"f/Hz;Zre/ohm;Zim/ohm"\n"1.000,0;3;-4"\n"10,0;5;-12"',
    "Index;Frequency (Hz);Z' (Ω);-Z'' (Ω);Z (Ω);-Phase (°);Time (s)\n1;1000;3;4;5;53,1;1\n2;10;5;12;13;67,4;2",
  ])("%j", (text) => {
    expect(read(text)).toMatchObject({ ...SPECTRUM, warnings: [] });
  });

  test.each([
    "E / mV vs. SCE,I / mA\n100,1\n200,3",
    "Current (µA)\tPotential vs Ag/AgCl (V)\tT (K)\n1000\t0.1\t298\n3000\t0.2\t298",
    "I RANGE;EWE/V;<I>/MA\n7;0,1;1\n7;0,2;3",
    "Potential applied (V);WE(1).Current (A);WE(1).Potential (V)\n0;0.001;0.1\n0;0.003;0.2",
    "Time,Voltage in V,Current in mA\n12:00:01,0.1,1\n12:00:02,0.2,3",
    "freq/Hz\t|Z|/Ohm\tPhase(Z)/deg\tEwe/V\tI/mA\n0\t0\t0\t0.1\t1\n0\t0\t0\t0.2\t3",
  ])("%j", (text) => {
    expect(numbers(read(text))).toEqual(CURVE);
  });

  test.each([
    ["f/Hz,|Z|/ohm,Phase/deg", 1, -60],
    ["f/Hz,Zmod (ohm),-Phase (°)", 1, 60],
    ["ω (rad/s),|Z| (ohm),φ (rad)", 2 * Math.PI, -Math.PI / 3],
  ])("modulus and phase: %s", (header, frequency, phase) => {
    const { frequencies, impedance } = read(`${header}\n${frequency},2,${phase}`);
    expect([frequencies[0], impedance.re[0], impedance.im[0]]).toEqual(
      [1, 1, -Math.sqrt(3)].map((value) => expect.closeTo(value, 12)),
    );
  });

  test("values per area stay so until an area is given", () => {
    for (const unit of ["mA/cm²", "mA cm-2", "mA·cm⁻²", "mA/cm^2"]) {
      expect(numbers(read(`t (min),j (${unit})\n1,2`))).toEqual({ times: [60], currentDensity: [20] });
    }
    expect(read("t/s,j (A/cm2)\n1,2", { area: 1e-4 }).current).toEqual([2]);
    const text = "f/Hz,Z' (Ω·cm²),Z'' (Ω·cm²)\n1,2,-3";
    expect(numbers(read(text))).toEqual({ frequencies: [1], specificImpedance: { re: [2e-4], im: [-3e-4] } });
    expect(read(text, { area: 1e-4 }).impedance).toEqual({ re: [2], im: [expect.closeTo(-3, 14)] });
  });
});

describe("instruments", () => {
  const gamry = (body) =>
    `EXPLAIN\nTAG\tCV\nOCVCURVE\tTABLE\t1\n\tPt\tT\tVf\n\t#\ts\tV vs. Ref.\n\t0\t1\t0,5\nEOC\tQUANT\t0,5\tOpen Circuit (V)\n${body}`;
  const cycle = (n, row) =>
    `CURVE${n}\tTABLE\n\tPt\tT\tVf\tIm\tOver\n\t#\ts\tV vs. Ref.\tA\tbits\n\t${n}\t${n}\t${row}\t.....\n`;

  test("Gamry: the rest before the run is passed over, cycles are joined and an aborted run is read", () => {
    const text = gamry(
      `${cycle(1, "0,1\t1E-003")}${cycle(2, "0,2\t3E-003")}EXPERIMENTABORTED\tTOGGLE\tT\tExperiment Aborted\n`,
    );
    expect(read(text)).toMatchObject({
      ...CURVE,
      times: [1, 2],
      warnings: [expect.stringMatching(/Joined 2/), expect.stringMatching(/aborted/)],
    });
    expect(numbers(read(text, { table: 1 }))).toEqual({ times: [1], potential: [0.5] });
  });

  test("ZPlot: the older layout, whose headings do not match its rows", () => {
    const text = `"Z60W Data File: Version 1.1"\n""\n0,2,0,1,0.1,100000\n2\n"Freq (Hz) Ampl Z'(a) Z''(b)"\n1000,0,0,0,3,-4,0,0,0\n10,0,0,0,5,-12,0,0,0`;
    expect(read(text)).toMatchObject({ ...SPECTRUM, warnings: [], understood: { format: "ZPlot" } });
  });

  test("CH Instruments: the current's sign is in doubt until it is given", () => {
    const text =
      "Instrument Model:  CHI660E\nInit E (V) = 0\n\nPotential/V, Current/A\n\nSegment 1:\n0.1, -1e-3\nSegment 2:\n0.2, -3e-3\n";
    expect(read(text).warnings).toEqual([expect.stringMatching(/set positive to cathodic/)]);
    expect(read(text, { positive: "cathodic" })).toMatchObject({ ...CURVE, warnings: [] });
  });
});

describe("nothing is guessed in silence", () => {
  test.each([
    ["1000,3,-4\n10,5,-12", /no headings.*frequency, real, imaginary/],
    ["1000 3 4\n10 5 12", /minus imaginary/],
    ["f,Zre,Zim\n1000,3,-4\n10,5,-12", /took frequency in Hz/],
    ["f/Hz,Zre/ohm,Zim/ohm\n1000,3,-4\n100,NaN,\n10,5,-12\n1,7", /2 incomplete rows, starting at line 3/],
    ["f/Hz,Zre/ohm,Zim/ohm\n1000,3,-4\n10,5,-12\n1,7,-1.2e", /1 incomplete row/],
    ["f/Hz,Zre/ohm,Zim/ohm\n1000,3,-4\n0,0,0\n10,5,-12", /frequency is zero/],
    ["f/Hz,Zre/ohm,Zim/ohm\n1000,3,-4\n10,5,-12\nMean,4,-8", /line 4: "Mean/],
  ])("%j", (text, warning) => {
    expect(numbers(read(text))).toEqual(SPECTRUM);
    expect(read(text).warnings.join("\n")).toMatch(warning);
  });

  test("options override columns, units, signs and the decimal mark", () => {
    const options = {
      columns: { frequency: "Rate (kHz)", real: 3, imaginary: "a" },
      units: { impedance: "mΩ" },
      imaginary: "negated",
      decimal: "point",
    };
    expect(read("a\tRate (kHz)\tb\n4,000\t1\t3,000\n12,000\t0.01\t5,000", options)).toMatchObject({
      ...SPECTRUM,
      warnings: [],
    });
    expect(read("f/Hz,Z'/ohm,Z''/ohm\n1000,3,4\n10,5,12").warnings).toEqual([expect.stringMatching(/mostly positive/)]);
    expect(
      numbers(
        read("Run 7\n0.1,1\n# pause\n0.2,3", { columns: { potential: 1, current: 2 }, units: { current: "mA" } }),
      ),
    ).toEqual(CURVE);
  });

  test.each([
    ["E/V,I/A\n0.1,1\n0.2,1o\n0.3,3", /found "1o"/, 3],
    ["E/V,I/A\n0.1,1\nx0.2,2\n0.3,3", /found "x0.2"/, 3],
    ["E/V,I/A\n0.1,0x10\n0.3,3\n0.4,4", /found "0x10"/, 2],
    ["E/V,I/A\n0.1,1e999\n0.3,3", /too large/, 2],
    ["E/V,I/A\n0.1,1\n0,2,2\n0.3,3", /3 cells/, 3],
    ["E/V\tI/A\n1,234\t1\n2,345\t2", /two readings/, 2],
    ["E/V,I/A\n0,1,1,5\n0,2,2,5", /decimal commas/, 2],
    ["E/V,I/W\n0.1,1", /"W" is not a clear unit/, 2],
    ["F/MHZ,ZRE/OHM,ZIM/OHM\n1,2,3", /"MHZ" is not a clear unit/, 2],
    ["apples,pears\n1,2", /"apples", "pears"/, 2],
    ["0.1,1\n0.2,2", /no headings/, 1],
    ["1,0.1,1\n2,0.2,2\n3,0.3,3\n4,0.4,4", /no headings/, 1],
    ["E/V,I/A\n", /No row holds/, undefined],
    ["PK\x03\x04\x14\0\0\0abcdefghijklmnopqrstuvwxyz", /as CSV/, undefined],
  ])("%j is refused", (text, message, line) => {
    expect(() => read(text)).toThrow(message);
    expect(() => read(text)).toThrow(expect.objectContaining({ place: { file: undefined, line } }));
  });

  test("numbers are read to the last bit, with either decimal mark", () => {
    const cell = fc.tuple(fc.double({ min: -1e30, max: 1e30, noNaN: true }), fc.integer({ min: 5, max: 19 }));
    const property = fc.property(fc.array(cell, { minLength: 3 }), fc.constantFrom(".", ","), (cells, mark) => {
      const texts = cells.map(([value, digits]) => value.toPrecision(digits));
      const { current } = read(`E/V;I/A\n${texts.map((text) => `0.5;${text}`.replaceAll(".", mark)).join("\n")}`);
      expect(current).toEqual(texts.map((text) => Number(text) + 0));
    });
    fc.assert(property, { seed: 6 });
  });

  test("scrambled text gives finite numbers or an input error", () => {
    const word = fc.constantFrom(
      "E/V",
      "I/A",
      "t",
      "f",
      "Z'",
      "Z''",
      "1",
      "-2.5",
      "3,5",
      "NaN",
      '"',
      "#",
      ",",
      ",",
      ";",
      "\t",
      " ",
      "\n",
      "\n",
    );
    const property = fc.property(fc.array(word, { maxLength: 40, size: "max" }), (words) => {
      try {
        expect(JSON.stringify(read(`E/V,I/A\n${words.join("")}`))).not.toMatch(/null/);
      } catch (error) {
        expect(error.name).toBe("InputError");
      }
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});

describe.skipIf(!existsSync(SAMPLES))("sample measurements (skipped without the shared samples)", () => {
  const RESAVES = {
    "upper case": (text) => text.toUpperCase(),
    "lower case": (text) => text.toLowerCase(),
    "old Mac line endings": (text) => text.replace(/\r?\n/g, "\r"),
    "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "blank rows and a title": (text) => `Run 3, 2 mM\n${text.replaceAll("\n", "\n\n")}`,
    semicolons: (text, own) => text.replaceAll(own, ";"),
    "semicolons and decimal commas": (text, own) => text.replaceAll(own, ";").replace(/(\d)\.(\d)/g, "$1,$2"),
    commas: (text, own) => text.replace(/(\d),(\d)/g, own === "," ? "$&" : "$1.$2").replaceAll(own, ","),
    spaces: (text, own) => text.replaceAll(own, " "),
    "quoted cells": (text, own) =>
      text.replace(/[^\r\n]+/g, (line) =>
        line
          .split(own)
          .map((cell) => `"${cell.replaceAll('"', '""')}"`)
          .join(","),
      ),
  };

  test.each([
    ["eis/Circuit1_EIS_1.z", "ZPlot", 48, [5e4, 29.036, 0.63662]],
    ["eis/exampleData.csv", "plain table", 66, [3.1623e-3, 0.0494998977640506, -0.020438698544418925]],
    ["eis/exampleDataBioLogic.mpt", "BioLogic", 43, [1000.3201, 65.470886, -0.38998979]],
    ["eis/exampleDataCHInstruments.txt", "CH Instruments", 73, [99610, 98.91, -2.748]],
    ["eis/exampleDataGamry.DTA", "Gamry", 72, [200015.6, 825.8584, -1367.239]],
    ["eis/rc-imag.csv", "plain table", 11, [1e5, 10.000253, -0.15915454]],
    ["dc/Pt_poly_cv_CUT.mpt", "BioLogic", 223, [3.289600104471901, 0.87869531, -2.604324994466466e-6]],
    ["dc/polcurve_example.txt", "Autolab NOVA", 3142, [-1.500244141, -0.002945557]],
  ])("%s, however it is saved again", (name, format, rows, first) => {
    const bytes = readFileSync(`${SAMPLES}/${name}`);
    const original = read(bytes);
    const { impedance = {}, ...rest } = numbers(original);
    expect(original.understood).toMatchObject({ format, rows });
    expect(Object.values({ ...rest, ...impedance }).map((values) => values[0])).toEqual(first);
    const separator = original.understood.separator === "tab" ? "\t" : ",";
    for (const [way, resave] of Object.entries(RESAVES)) {
      expect
        .soft(() => expect(numbers(read(resave(decodeText(bytes).text, separator)))).toEqual(numbers(original)), way)
        .not.toThrow();
    }
  });
});

test("the current of our own pulse voltammogram is its net current", () => {
  const rows = ["0.5,-1,2,-3", "0.4,-2,3,-5", "0.3,-4,3,-7"];
  const own = read(["potential (V),forward current (A),reverse current (A),net current (A)", ...rows].join("\n"));
  expect(numbers(own)).toEqual(numbers(read("potential (V),current (A)\n0.5,-3\n0.4,-5\n0.3,-7")));
});
