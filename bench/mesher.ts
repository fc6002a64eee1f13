// Times the mesher on large inputs. Run: npm run bench -- mesher [part of a name]
import { type Loop, type MeshOptions, meshRegions, type Region } from "../mesh/index.ts";

function polar(count: number, radius: (angle: number) => number): Loop {
  return Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    return { to: [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle)] };
  });
}

const square: Loop = [{ to: [0, 0] }, { to: [1, 0] }, { to: [1, 1] }, { to: [0, 1] }];
const wires = Array.from({ length: 10_000 }, (_, k): Loop => {
  const [x, y] = [((k % 100) + 0.5) / 100, (Math.floor(k / 100) + 0.5) / 100];
  return [{ to: [x + 0.003, y], arc: { center: [x, y], clockwise: false } }];
});
const walls: Loop = Array.from({ length: 100_000 }, (_, k) => ({ to: k < 50_000 ? [k, 0] : [99_999.3 - k, 3] }));

const CASES: [name: string, shape: Omit<Region, "name">, options: MeshOptions][] = [
  ["square, a million triangles", { outline: square }, { maxEdge: 0.00212, minAngle: 30 }],
  ["circle of 1e5 points", { outline: polar(100_000, () => 1) }, {}],
  [
    "rough coast of 1e5 points",
    { outline: polar(100_000, (t) => 1 + 0.3 * Math.sin(7 * t) + 1e-4 * Math.sin(1e9 * t * t)) },
    {},
  ],
  ["star of 1e4 random spikes", { outline: polar(10_000, (t) => 1 + 0.5 * Math.sin(1e9 * t * t)) }, {}],
  ["channel of 1e5 points", { outline: walls }, {}],
  ["1e4 round holes", { outline: square, holes: wires }, {}],
];

for (const [name, shape, options] of CASES.filter(([title]) => title.includes(process.argv[2] ?? ""))) {
  const [clock, cpu] = [performance.now(), process.cpuUsage()];
  const count = meshRegions([{ name, ...shape }], options).region.length;
  const times = `${((performance.now() - clock) / 1e3).toFixed(2)} s, ${(process.cpuUsage(cpu).user / 1e6).toFixed(2)} s of CPU`;
  console.log(`${name.padEnd(30)}${String(count).padStart(9)} triangles  ${times}`);
}
