/**
 * Times the readers on a million rows of a measurement, and on a mesh of a million triangles.
 *
 *   npm run bench -- measurement
 */
import { readGmsh } from "../io/formats/gmsh/index.ts";
import { readMeasurement } from "../io/formats/measurement/index.ts";

const ROWS = 1_000_000;
const TARGET_SECONDS = 3;

function rows(count: number, row: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => row(index)).join("\r\n");
}

function spectrum(): string {
  const row = (k: number): string =>
    [1 + k, 10 + Math.sin(k), -2 - Math.cos(k)].map((value) => value.toExponential(18)).join();
  return `f (Hz),Z' (ohm),Z'' (ohm)\n${rows(ROWS, row)}`;
}

function voltammogram(): string {
  const values = (k: number): string[] =>
    [k / 100, Math.sin(k / 1e4), Math.cos(k / 1e4)].map((value) => value.toExponential(7).replace(".", ","));
  const row = (k: number): string => `2\t0\t0\t${values(k).join("\t")}\t1\t42`;
  return `EC-Lab ASCII FILE\nmode\tox/red\terror\ttime/s\tEwe/V\t<I>/mA\tcycle number\tI Range\n${rows(ROWS, row)}`;
}

function mesh(): string {
  const side = 709;
  const count = 2 * (side - 1) ** 2;
  const node = (k: number): string =>
    `${k + 1} ${((k % side) / side).toPrecision(16)} ${(Math.floor(k / side) / side).toPrecision(16)} 0`;
  const triangle = (k: number): string => {
    const corner = 1 + (k >> 1) + Math.floor((k >> 1) / (side - 1));
    return `${k + 1} 2 2 1 1 ${corner} ${corner + side + 1} ${corner + (k % 2 ? side : 1)}`;
  };
  const nodes = `$Nodes\n${side ** 2}\n${rows(side ** 2, node)}\n$EndNodes`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n$Elements\n${count}\n${rows(count, triangle)}\n$EndElements\n`;
}

const countRows = (bytes: Uint8Array): number => readMeasurement(bytes).understood.rows;
const countTriangles = (bytes: Uint8Array): number => readGmsh(bytes, { unit: 1 }).faces[0].nodes.length / 3;
const JOBS = [
  { name: "CSV spectrum, 19 digits", write: spectrum, read: countRows },
  { name: "EC-Lab, decimal commas", write: voltammogram, read: countRows },
  { name: "Gmsh 2.2 ASCII", write: mesh, read: countTriangles },
];

for (const { name, write, read } of JOBS) {
  const bytes = new TextEncoder().encode(write());
  const [started, before] = [performance.now(), process.cpuUsage()];
  const count = read(bytes);
  const seconds = (performance.now() - started) / 1000;
  const { user, system } = process.cpuUsage(before);
  const size = `${count} rows, ${(bytes.length / 1e6).toFixed(0)} MB`;
  console.log(
    `${name}: ${size} in ${seconds.toFixed(2)} s (${((user + system) / 1e6).toFixed(2)} s of CPU); target ${TARGET_SECONDS} s`,
  );
}
