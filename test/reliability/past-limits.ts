import { deflateSync, gzipSync } from "node:zlib";
import { inspect, parseCase, sweep } from "../../api/index.ts";
import { LIMITS } from "../../base/limits.ts";
import { readLink } from "../../web/link.ts";
import { chunk } from "../io/image/encode.ts";
import { tiff, withTag } from "../io/image/tiffs.ts";
import { sessionText, zip } from "../io/measurement/encode.ts";

const SLAB = {
  parameters: { p: 1 },
  geometry: {
    regions: { a: { outline: [[0, 0], [1, 0], { to: [1, 1], name: "r" }, [0, 1], { to: [0, 0], name: "l" }] } },
  },
  materials: { a: { conductivity: 1 } },
  electrodes: { l: { potential: 0 }, r: { current: 1, capacitance: 1 } },
};

const past = <T>(limit: number, item: (k: number) => T): T[] => Array.from({ length: limit + 1 }, (_, k) => item(k));
const names = <T>(limit: number, value: T) => Object.fromEntries(past(limit, (k) => [`n${k}`, value]));
const ring = () => past(LIMITS.outlineVertices, (k) => [Math.cos(k / 16e3), Math.sin(k / 16e3)]);
const text = (content: string) => () => inspect(parseCase(content));
const slab = (changes: object) => text(JSON.stringify({ ...SLAB, ...changes }));
const study = (type: string, rest: object) => slab({ study: { type, ...rest } });
const file = (name: string, content: string | Uint8Array) => {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return () => inspect(bytes, { file: name });
};
const link = (body: string) => () => readLink(`#v1=${body}`);
const SPECIES = { diffusivity: 1, bulk: 1 };
const MESH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const PLATE = { tab: [[0, 0]], ribs: { x: 1, y: 1 } };
const plates = (side: number, count: number, positive = PLATE) =>
  text(
    JSON.stringify({
      ...{ model: "plates", grid: { columns: side, rows: side }, positive, negative: PLATE },
      ...{ element: { resistance: 1 }, current: 1, study: { type: "transient", times: { from: 0, to: 1, count } } },
    }),
  );

/** Each makes an input just past a limit, and returns the call that must refuse it. */
export const PAST_LIMITS: Readonly<Record<string, () => () => unknown>> = {
  "case bytes": () => text(" ".repeat(LIMITS.caseBytes + 1)),
  "data bytes": () => file("a.csv", new Uint8Array(LIMITS.dataBytes + 1).fill(49, 0, 2 ** 16)),
  "case values": () => text(`[${"0,".repeat(LIMITS.caseValues)}0]`),
  "case lists in YAML": () => text("- []\n".repeat(LIMITS.caseValues)),
  "case depth": () => text("[".repeat(LIMITS.caseBytes)),
  "case depth in YAML": () => text(`&a ${"[".repeat(LIMITS.caseBytes - 3)}`),
  aliases: () => text(`a0: &a0 [0, 0]\n${past(40, (k) => `a${k + 1}: &a${k + 1} [*a${k}, *a${k}]`).join("\n")}`),
  "expression length": () => slab({ parameters: { p: `${"1+".repeat(4e6)}1` } }),
  layers: () => slab({ geometry: { layers: past(LIMITS.layers, () => ({ name: "a", thickness: 1 })) } }),
  "layer contrast": () =>
    slab({ geometry: { layers: [1, 2 * LIMITS.layerContrast].map((thickness) => ({ name: "a", thickness })) } }),
  expectations: () => slab({ expect: names(LIMITS.expectations, 1) }),
  checks: () =>
    slab({
      study: { type: "transient", times: { from: 0, to: 1, count: LIMITS.checks + 1 } },
      expect: { "r.current": 1 },
    }),
  magnitude: () => slab({ materials: { a: { conductivity: 2 * LIMITS.magnitude } } }),
  volts: () => slab({ electrodes: { l: { potential: 2 * LIMITS.volts } } }),
  "transfer coefficient": () => slab({ electrodes: { l: { kinetics: { law: "tafel", i0: 1, slopeA: "1 nV" } } } }),
  "plate contrast": () => plates(2, 2, { ...PLATE, ribs: { x: 1, y: 2 * LIMITS.plateContrast } }),
  "expression depth": () => slab({ parameters: { p: `${"(".repeat(9000)}1${")".repeat(9000)}` } }),
  "vertices in JSON": () => slab({ geometry: { regions: { a: { outline: ring() } } } }),
  "vertices in YAML": () =>
    text(
      `geometry:\n regions:\n  a:\n   outline:${ring()
        .map((at) => `\n   - [${at.join(", ")}]`)
        .join("")}`,
    ),
  "vertices by repeats": () => {
    const repeat = (path: unknown[]) => [{ repeat: LIMITS.outlineVertices, by: [1, 0], path }];
    return slab({ geometry: { regions: { a: { outline: repeat(repeat([[0, 0]])) } } } });
  },
  "vertices in SVG": () => file("a.svg", `<svg><polygon points="${ring().join(" ")}"/></svg>`),
  "vertices in DXF": () => {
    const vertices = ring().map(([x, y]) => `10 ${x} 20 ${y}`);
    return file(
      "a.dxf",
      `0 SECTION 2 ENTITIES 0 LWPOLYLINE 70 1 ${vertices.join(" ")} 0 ENDSEC 0 EOF`.replaceAll(" ", "\n"),
    );
  },
  "clones of clones in SVG": () => {
    const levels = past(40, (k) => `<g id="g${k + 1}"><use href="#g${k}"/><use href="#g${k}"/></g>`);
    return file("a.svg", `<svg><g id="g0"/>${levels.join("")}</svg>`);
  },
  "blocks of blocks in DXF": () => {
    const levels = past(40, (k) => `0 BLOCK 2 b${k + 1} 0 INSERT 2 b${k} 0 INSERT 2 b${k} 0 ENDBLK`);
    const blocks = `0 SECTION 2 BLOCKS 0 BLOCK 2 b0 0 ENDBLK ${levels.join(" ")} 0 ENDSEC`;
    return file("a.dxf", `${blocks} 0 SECTION 2 ENTITIES 0 INSERT 2 b41 0 ENDSEC 0 EOF`.replaceAll(" ", "\n"));
  },
  "selectors in SVG": () =>
    file("a.svg", `<svg><style>x ${"g ".repeat(30)}{fill:none}</style>${"<g>".repeat(60)}${"</g>".repeat(60)}</svg>`),
  "unpacked drawing": () => file("a.svgz", gzipSync(new Uint8Array(LIMITS.unpackedDrawingBytes + 1), { level: 1 })),
  "pixels in a TIFF": () => file("a.tif", withTag(tiff("bilevel"), 257, LIMITS.imagePixels)),
  "mesh nodes": () => file("a.msh", `${MESH}$Nodes\n${3 * LIMITS.triangles + 1}\n`),
  "mesh triangles": () => file("a.msh", `${MESH}$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n${4 * LIMITS.triangles}\n`),
  pixels: () => {
    const parts = [chunk("IHDR", [0, 0, 64, 0, 0, 0, 64, 0, 8, 0, 0, 0, 0]), chunk("IDAT", [0]), chunk("IEND", [])];
    return file("a.png", Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), ...parts]));
  },
  "session characters": () => file("a.pssession", sessionText().padEnd(LIMITS.sessionCharacters + 1)),
  "measurement columns": () =>
    file("a.pssession", sessionText({ DataSet: { Values: past(LIMITS.measurementColumns, () => ({})) } })),
  "workbook parts": () => file("a.xlsx", zip(names(LIMITS.workbookParts, ""), 0)),
  electrodes: () => slab({ electrodes: names(LIMITS.electrodes, {}) }),
  probes: () => slab({ probes: names(LIMITS.probes, [0, 0]) }),
  species: () => slab({ species: names(LIMITS.species, SPECIES) }),
  "times as a range": () => study("transient", { times: { from: 0, to: 1, count: LIMITS.times + 1 } }),
  "times as a list": () => study("transient", { times: past(LIMITS.times, (k) => k) }),
  frequencies: () => study("impedance", { electrode: "r", frequencies: { from: 1, to: 1e9, perDecade: 1e5 } }),
  modes: () => study("modes", { electrode: "r", count: LIMITS.modes + 1 }),
  "waveform pieces": () =>
    slab({
      electrodes: { ...SLAB.electrodes, l: { potential: { steps: past(LIMITS.waveformPieces, (k) => [k, k % 2]) } } },
      study: { type: "transient", times: [1] },
    }),
  "plate nodes": () => plates(501, 2),
  "plate values": () => plates(500, 13),
  "sweep runs": () => () =>
    sweep(parseCase(JSON.stringify(SLAB)), { vary: { p: { from: 0, to: 1, count: LIMITS.sweepRuns + 1 } } }),
  "link characters": () => link("A".repeat(LIMITS.linkCharacters + 1)),
  "link unpacked": () => link(deflateSync(new Uint8Array(2 * LIMITS.caseBytes)).toString("base64url")),
};
