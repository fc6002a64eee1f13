// Times each kind of input at a size and at ten times that. Run: npm run bench -- scaling [part of a name]
import { inspect, parseCase, solve } from "../api/index.ts";

const series = <T>(count: number, item: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => item(k));
const ring = (count: number, radius = (_: number) => 1): number[][] =>
  series(count, (k) => [Math.cos, Math.sin].map((part) => radius(k) * part((2 * Math.PI * k) / count)));
const outlined = (outline: unknown[]) => ({ geometry: { regions: { bath: { outline } } } });

function slab(changes: object, drive: object = { current: 1 }): string {
  const metal = { ...drive, capacitance: 1, kinetics: { law: "linear", resistance: 1 } };
  return JSON.stringify({
    ...outlined([[0, 0], { to: [0.5, 0], name: "metal" }, [1, 0], [1, 1], { to: [0, 1], name: "top" }]),
    materials: { bath: { conductivity: 1 } },
    electrodes: { top: { potential: 0 }, metal },
    ...changes,
  });
}

function stripMesh(count: number): string {
  const nodes = series(count + 2, (k) => `${k + 1} ${k >> 1} ${k % 2} 0`);
  const triangles = series(count, (k) => `${k + 1} 2 2 1 1 ${k + 1} ${k + 2} ${k + 3}`);
  const section = (name: string, rows: string[]) => `$${name}\n${rows.length}\n${rows.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodes)}${section("Elements", triangles)}`;
}

const solving = (text: string): unknown => solve(parseCase(text));
const reading = (file: string) => (text: string) => inspect(Buffer.from(text), { file });
const times = (count: number) => ({ study: { type: "transient", times: { from: 0, to: 1, count } } });
const spectrum = (count: number) => ({
  study: { type: "impedance", electrode: "metal", frequencies: series(count, (k) => 1 + k / count) },
});
const probes = (count: number) => ({ probes: Object.fromEntries(series(count, (k) => [`p${k}`, [k / count, 0.5]])) });
const pulses = (count: number) => ({ current: { steps: series(count, (k) => [k / count, k % 2]) } });

const JOBS: [name: string, size: number, make: (size: number) => string, work: (text: string) => unknown][] = [
  ["parse JSON, vertices", 10_000, (n) => JSON.stringify(outlined(ring(n))), parseCase],
  [
    "parse YAML, vertices",
    10_000,
    (n) =>
      `geometry:\n regions:\n  a:\n   outline:${ring(n)
        .map(([x, y]) => `\n   - [${x}, ${y}]`)
        .join("")}`,
    parseCase,
  ],
  ["mesh a circle, vertices", 5000, (n) => JSON.stringify(outlined(ring(n))), reading("a.json")],
  ["mesh a star, vertices", 2000, (n) => JSON.stringify(outlined(ring(n, (k) => 1 + (k % 2)))), reading("a.json")],
  ["read SVG, vertices", 5000, (n) => `<svg><polygon points="${ring(n).join(" ")}"/></svg>`, reading("a.svg")],
  ["read Gmsh, triangles", 20_000, stripMesh, reading("a.msh")],
  ["read CSV, rows", 50_000, (n) => `t/s,E/V\n${series(n, (k) => `${k},${Math.sin(k)}`).join("\n")}`, reading("a.csv")],
  ["solve, output times", 10_000, (n) => slab(times(n)), solving],
  ["solve, frequencies", 1000, (n) => slab(spectrum(n)), solving],
  ["solve, probes", 200, (n) => slab(probes(n)), solving],
  ["solve, switches", 20, (n) => slab(times(20), pulses(n)), solving],
];

for (const [name, size, make, work] of JOBS.filter(([title]) => title.includes(process.argv[2] ?? ""))) {
  // The first run warms up, on an input of its own because meshes are remembered.
  const [, small, large] = [size + 2, size, 10 * size].map(make).map((text) => {
    const before = process.cpuUsage();
    work(text);
    return process.cpuUsage(before).user / 1000;
  });
  const cells = [
    size,
    `${small.toFixed(0)} ms`,
    10 * size,
    `${large.toFixed(0)} ms`,
    `× ${(large / small).toFixed(1)}`,
  ];
  console.log(name.padEnd(26) + cells.map((cell) => String(cell).padStart(10)).join(""));
}
