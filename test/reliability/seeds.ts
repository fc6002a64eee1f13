/** Small valid inputs that between them use most of each format. */

import { dataArray, idf, mpr, sessionText, workbookParts } from "../io/measurement/encode.ts";

export const QUANTITIES = [
  "0.64 S/cm",
  "50 µF cm-2",
  "1/(2 ohm cm)",
  "60 Ω·cm²",
  "25 degC",
  "1.5e-3 mol/(m^2 s)",
  "2*r0 + 1 mm",
  "−3 mA/cm2 * 10 %",
  "1600 rpm",
];

export const EXPRESSIONS = [
  "exp(-x/r0) * sin(2*pi*y/1 mm) + 1",
  "max(0.5, min(x, y)/r0)^2 - abs(x/r0)",
  "sqrt(x^2 + y^2)/r0 + tanh(3) / erfc(0.2)",
  "(R*T/F)/1 V * cosh(2^-1)",
];

const GROUPS = '$PhysicalNames\n2\n1 1 "left"\n2 2 "bath"\n$EndPhysicalNames\n';

function binaryMesh(): Uint8Array {
  const ints = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
  const node = (tag: number, x: number, y: number): Buffer[] => [
    ints(tag),
    Buffer.from(Float64Array.of(x, y, 0).buffer),
  ];
  const parts = [
    ...["$MeshFormat\n2.2 1 8\n", ints(1), `\n$EndMeshFormat\n${GROUPS}$Nodes\n4\n`],
    ...[...node(1, 0, 0), ...node(2, 2, 0), ...node(3, 2, 1), ...node(4, 0, 1), "\n$EndNodes\n$Elements\n3\n"],
    ...[ints(1, 1, 2, 1, 1, 1, 4, 1), ints(2, 2, 2, 2, 2, 1, 1, 2, 3, 3, 2, 1, 1, 3, 4), "\n$EndElements\n"],
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

export const MESHES = [
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${GROUPS}$Nodes\n8\n1 0 0 0\n2 2 0 0\n3 0 2 0\n4 1 0 0\n5 1.2 1.2 0\n6 0 1 0
7 -1 0 0\n8 -1 2 0\n$EndNodes\n$Elements\n2\n1 8 2 1 1 2 3 5\n2 9 2 2 1 1 2 3 4 5 6\n$EndElements\n`,
  `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n${GROUPS}$Entities\n0 1 1 0\n1 0 0 0 0 1 0 1 1 0\n1 0 0 0 3 1 0 1 2 1 1
$EndEntities\n$Nodes\n1 5 1 5\n2 1 0 5\n1\n2\n3\n4\n5\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n3 0.5 0\n$EndNodes
$Elements\n3 3 1 3\n1 1 1 1\n1 4 1\n2 1 3 1\n2 1 2 3 4\n2 1 2 1\n3 2 5 3\n$EndElements\n`,
  binaryMesh(),
];

const dxf = (entities: string, blocks = ""): string =>
  `0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC
   0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF `.replace(/\s+/g, "\n");

export const DXFS = [
  dxf("0 LWPOLYLINE 8 a 70 1 10 0 20 0 42 0.3 10 9 20 0 10 9 20 6 10 0 20 6 0 CIRCLE 8 b 10 4 20 3 40 1 230 1"),
  dxf("0 LINE 8 a 10 -2 20 0 11 2 21 0 0 ARC 8 b 10 0 20 0 40 2 50 0 51 180"),
  dxf("0 ELLIPSE 8 a 10 0 20 0 11 3 21 0 40 0.8 41 0 42 6.283185307179586"),
  dxf(`0 SPLINE 8 a 70 8 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7 41 1 10 0 20 0 10 1 20 1 10 2 20 0
       0 LINE 8 b 10 2 20 0 11 0 21 0`),
  dxf(
    "0 INSERT 8 a 2 B 10 1 20 1 41 2 42 2 50 30 70 2 71 1 44 9 45 9",
    "0 BLOCK 2 B 10 0 20 0 0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 2 20 0 42 0.4 0 VERTEX 10 0 20 2 0 SEQEND 0 ENDBLK",
  ),
  dxf(
    `0 INSERT 360 A 2 B 0 ENDSEC 0 SECTION 2 OBJECTS 0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C
     0 SPATIAL_FILTER 5 C 10 -1 20 -1 10 4 20 -1 10 0 20 9 71 1`,
    "0 BLOCK 2 B 0 SOLID 8 \\M+5D1F4 11 2 12 0 22 1 13 2 23 1 0 CIRCLE 10 9 40 1 0 ENDBLK",
  ),
];

export const SVGS = [
  '<rect id="a" x="1" y="1" width="30" height="15" rx="2"/><circle id="b&amp;&#99;" cx="9" cy="8" r="3"/>',
  '<path id="a" d="M0 0 h10 v5 a5 5 0 0 1 -10 0 Z m2 2 l2 0 L3 4 z"/>',
  '<path d="M0,0 C1,2 3,2 4,1 S6,0 7,1 Q8,0 7,-2 T5,-4 H0 z"/>',
  '<g transform="translate(1 2) rotate(30 1 1) scale(2) skewX(5)"><polygon points="0,0 4,0 2,3"/></g><!-- c -->',
  '<defs><ellipse id="e" rx="3" ry="2.5"/></defs><use href="#e" x="5" transform="matrix(1 0 0 1 2 3)"/>',
  `<style>@media screen { g > .a:not(#b), [r="2"] { fill: none !important } }</style>
   <switch><g><circle class="a" r="1"/><rect width="9" height="8"/></g><text/></switch>`,
  `<clipPath id="c"><rect width="20" height="20"/></clipPath><g clip-path="url(#c)"><circle cx="30" cy="9" r="2"/>
   <circle cx="9" cy="9" r="2" style="transform: scale(2); transform-origin: left 50%; transform-box: fill-box"/></g>`,
].map((body) => `<?xml version="1.0"?>\n<svg width="40mm" height="20mm" viewBox="0 0 40 20">\n${body}\n</svg>`);

export const MEASUREMENTS = [
  "f (Hz),Z' (Ω),Z'' (Ω)\n1000,3,-4\n100,4,-7\n10,5,-12\n",
  "Frequency [kHz];|Z| [kΩ];-Phase [°]\n1;3,5;40\n0,01;5,5;12,5\n",
  'My cell\n\nt,E,j\nmin,mV,mA/cm2\n0,"1,000.5",1\n1,200,3\n2,300,9\n',
  "1000 3 -4\n100 4 -7\n10 5 -12\n",
  "EXPLAIN\nTAG\tCV\nCURVE1\tTABLE\t2\n\tPt\tT\tVf\tIm\n\t#\ts\tV vs. Ref.\tA\n\t0\t1\t0.1\t1E-003\n\t1\t2\t0.2\t3E-003\n",
  "EC-Lab ASCII FILE\nNb header lines : 4\n\nfreq/Hz\tRe(Z)/Ohm\t-Im(Z)/Ohm\n1e3\t3\t4\n1e1\t5\t12\n",
  "Date and time measurement:,2026-01-01\nV,µA,V,µA\n0.1,1,0.1,2\n0.2,3,0.2,4\n0.3,5,,\n",
  '"f\n(Hz)",Zre (ohm),Zim (ohm)\n100,3,-4\n10,4,-7\n1,5,-2\n100,6,-4\n10,7,-7\n1,8,-2\n',
];

export const BIOLOGIC = [
  mpr([
    [32, "f4", [1000, 10]],
    [37, "f4", [3, 5]],
    [38, "f4", [4, 12]],
    [4, "f8", [0, 1]],
    [39, "u2"],
  ]),
  mpr(
    [
      [1, "flag"],
      [3, "flag"],
      [4, "f8", [0, 1, 2]],
      [7, "f8", [0, 1, 1]],
      [174, "f4", [3, 4, 5]],
    ],
    11,
  ),
];

const axes = { XAxisDataArray: dataArray("Volt", [0.1, 0.2]), YAxisDataArray: dataArray("MicroAmpere", [1, 3]) };
const spectrum = { Values: [dataArray("Hertz", [1000, 10]), dataArray("ZRe", [3, 5]), dataArray("ZIm", [4, 12])] };
export const SESSIONS = [
  sessionText({ Title: "CV", Curves: [axes, axes] }),
  sessionText({ DataSet: spectrum, EISDataList: [{ DataSet: spectrum }] }),
];

export const IVIUM = [
  idf("Impedance", "Constant E", [
    [3, -4, 1000],
    [5, -12, 10],
  ]),
  idf("Transients", "ChronoAmperometry", [
    [0, 1e-3, 0],
    [1, 2e-3, 0],
  ]),
];

export const WORKBOOK = workbookParts({
  run: [["t (s)", "E (V)", "date"], [0, 0.1, { xml: ' s="1"><v>46000.5</v>' }], [], [1, "0.2"], [2, 0.3]],
});
