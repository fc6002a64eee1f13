// Times a row of band electrodes as their number grows. Run: npm run bench -- electrodes [COUNT...]
import { type Case, solve } from "../api/index.ts";

const KINETICS = { law: "butler-volmer", i0: 0.01, alphaA: 0.5, alphaC: 0.5 } as const;

const DRIVES = {
  ideal: (k: number) => ({ potential: 0.1 * (k % 2) }),
  kinetic: (k: number) => ({ potential: 0.1 * (k % 2), kinetics: KINETICS }),
  "under currents": (k: number) => ({
    ...(k > 0 ? { current: (-1) ** k / 200 } : { potential: 0 }),
    kinetics: KINETICS,
  }),
};

function bands(count: number, drive: (k: number) => object): Case {
  const places = Array.from({ length: count }, (_, k) => k);
  const floor = places.flatMap((k) => [[2 * k, 0], { to: [2 * k + 1, 0], name: `band${k}` }] as const);
  return {
    geometry: { regions: { bath: { outline: [...floor, [2 * count - 1, 1], [0, 1]] } } },
    materials: { bath: { conductivity: 1 } },
    electrodes: Object.fromEntries(places.map((k) => [`band${k}`, drive(k)])),
    tolerance: 1e-3,
  };
}

const given = process.argv.slice(2).map(Number);
const rows = Object.entries(DRIVES).flatMap(([kind, drive]) => {
  // The first solve only warms the engine.
  solve(bands(60, drive));
  return (given.length > 0 ? given : [100, 500]).map((electrodes) => {
    const before = process.cpuUsage();
    const { unknowns } = solve(bands(electrodes, drive));
    const { user, system } = process.cpuUsage(before);
    const ms = Math.round((user + system) / 1000);
    const each = {
      "ms for each electrode": ms / electrodes,
      "µs for each unknown": Math.round((1000 * ms) / unknowns),
    };
    return { kind, electrodes, unknowns, ms, ...each };
  });
});
console.table(rows);
