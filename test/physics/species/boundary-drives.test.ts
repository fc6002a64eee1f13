import { describe, expect, test } from "vitest";
import { inspect, solve } from "../../../api/index.ts";

// A slab 100 µm thick with a face of 1 m², whose far side stays at the bulk. Its time L²/D is 10 s.
const [L, D, BULK, PROBE] = [1e-4, 1e-9, 1, 2.5e-5];
const slab = (near, times, more = {}) => ({
  geometry: {
    depth: 1 / L,
    regions: { bath: { outline: [[0, 0], [L, 0], { to: [L, L], name: "far" }, [0, L], { to: [0, 0], name: "near" }] } },
  },
  species: { A: { diffusivity: D, bulk: BULK } },
  boundaries: { near, far: { concentration: { A: BULK } } },
  probes: { p: [PROBE, L / 2], face: [0, L / 2] },
  study: { type: "transient", times },
  ...more,
});

const sum = (term) => Array.from({ length: 4000 }, (_, n) => term(n + 1)).reduce((a, b) => a + b);

/** From the Fourier series of Carslaw and Jaeger: the answer to a step and to a ramp, as level + Σ weight · exp(−rate t). */
function response(level, weight, wave) {
  const rate = (n) => D * wave(n) ** 2;
  return {
    level,
    step: (t) => level + sum((n) => weight(wave(n)) * Math.exp(-rate(n) * t)),
    ramp: (t) => level * t + sum((n) => (weight(wave(n)) * Math.exp(-rate(n) * t)) / -rate(n)),
  };
}
const whole = (n) => (n * Math.PI) / L;
const held = response(1 - PROBE / L, (k) => (-2 * Math.sin(k * PROBE)) / (k * L), whole);
const heldFlux = response(D / L, () => (2 * D) / L, whole);
const fed = response(
  (L - PROBE) / D,
  (k) => (-2 * Math.cos(k * PROBE)) / (D * L * k * k),
  (n) => whole(n - 0.5),
);
// Σ weight/rate, which a ramp's response lags by, in closed form.
const s = PROBE / L;
const lags = new Map([
  [held, ((-(L * L) / D) * (s * (1 - s) * (2 - s))) / 6],
  [heldFlux, L / 3],
  [fed, (-(L ** 3) / D ** 2) * (1 / 3 - s ** 2 / 2 + s ** 3 / 6)],
]);

/** `events` are [time, jump, change of slope]. */
const exact = (kind, events, before, t) =>
  events.reduce(
    (total, [at, jump, bend = 0]) =>
      at < t ? total + jump * kind.step(t - at) + bend * (kind.ramp(t - at) + lags.get(kind)) : total,
    before * kind.level,
  );

const readFile = (path) => new TextEncoder().encode(path);
const TIMES = [0.3, 1.2, 2.6, 4.4];
// Each is written for a value v above the resting one r, and lists the events of a unit v.
const SHAPES = {
  steps: [
    (v, r) => ({
      steps: [
        [0, r + v],
        [1, r],
      ],
    }),
    [
      [0, 1],
      [1, -1],
    ],
  ],
  ramps: [
    (v, r) => ({
      ramps: [
        [0, r],
        [2, r + v],
      ],
    }),
    [
      [0, 0, 0.5],
      [2, 0, -0.5],
    ],
  ],
  cycle: [
    (v, r) => ({ cycle: { start: r, vertices: [r + v], rate: v } }),
    [
      [0, 0, 1],
      [1, 0, -2],
      [2, 0, 1],
    ],
  ],
  pulses: [
    (v, r) => ({
      pulses: [
        [0.5, r + v],
        [1.5, r],
      ],
    }),
    [
      [0, 1],
      [0.5, -1],
      [2, 1],
      [2.5, -1],
      [4, 1],
    ],
  ],
  file: [
    (v, r) => ({ file: `0,${r}\n1,${r + v}\n1,${r}\n9,${r}\n` }),
    [
      [0, 0, 1],
      [1, -1, -1],
    ],
  ],
  expression: [
    (v, r) => `${r} + ${v}*if(t < 1, t, 0)`,
    [
      [0, 0, 1],
      [1, -1, -1],
    ],
  ],
  function: [
    (v, r) => ({ value: (t) => r + v * (t < 1 ? t : 0) }),
    [
      [0, 0, 1],
      [1, -1, -1],
    ],
  ],
  before: [(v, r) => ({ value: r, before: r + v }), [[0, -1]], 1],
};

function expectWithin(found, wanted, allowed) {
  expect(found).toHaveLength(wanted.length);
  for (const [k, value] of wanted.entries()) expect(Math.abs(found[k] - value)).toBeLessThanOrEqual(allowed);
}

describe.each(["fem", "fd"])("under %s", (method) => {
  const more = { method, tolerance: method === "fd" ? 1e-2 : 1e-4 };

  test.each(Object.keys(SHAPES))("a held concentration follows %s", (name) => {
    const [write, events, before = 0] = SHAPES[name];
    const result = solve(slab({ concentration: { A: write(1, BULK) } }, TIMES, more), { readFile });
    const wanted = TIMES.map((t) => BULK + exact(held, events, before, t));
    expectWithin(result.probes.p.concentration.A, wanted, result.errorEstimate);
    const fluxes = TIMES.map((t) => exact(heldFlux, events, before, t));
    const scale = Math.max(...fluxes.map(Math.abs), D / L);
    expectWithin(result.boundaries.near.flux.A, fluxes, result.errorEstimate * scale);
  });

  test.each(Object.keys(SHAPES))("a flux follows %s", (name) => {
    const [write, events, before = 0] = SHAPES[name];
    const result = solve(slab({ flux: { A: write(D / L, 0) } }, TIMES, more), { readFile });
    const wanted = TIMES.map((t) => BULK + (D / L) * exact(fed, events, before, t));
    expectWithin(result.probes.p.concentration.A, wanted, result.errorEstimate * result.departure);
  });

  test("on a jump of a held concentration, only the edge has moved and its flux is infinite", () => {
    const [write, events] = SHAPES.steps;
    const { probes, boundaries, errorEstimate } = solve(
      slab({ concentration: { A: write(1, BULK) } }, [0, 1, 2], more),
    );
    expectWithin(probes.face.concentration.A, [2, 1, 1], 1e-9);
    expectWithin(
      probes.p.concentration.A,
      [0, 1, 2].map((t) => BULK + exact(held, events, 0, t)),
      errorEstimate,
    );
    expect(boundaries.near.flux.A.map(Number.isFinite)).toEqual([false, false, true]);
  });

  test("on a jump of a flux, it has its new value", () => {
    const [write, events] = SHAPES.steps;
    const { probes, boundaries, errorEstimate } = solve(slab({ flux: { A: write(D / L, 0) } }, [0, 1, 2], more));
    expectWithin(boundaries.near.flux.A, [D / L, 0, 0], 1e-15);
    const wanted = [0, 1, 2].map((t) => BULK + (D / L) * exact(fed, events, 0, t));
    expectWithin(probes.p.concentration.A, wanted, errorEstimate);
  });
});

test("a flux that reads a species starts from the steady state under its before", () => {
  // The wall's rate constant is D/L, so it ends at half the bulk. Before, it was fed D/L, and so held twice the bulk.
  const flux = { A: { value: `-${D / L}*A`, before: D / L } };
  const { probes } = solve(slab({ flux }, [0, 200]));
  expectWithin(probes.p.concentration.A, [1.75, 0.625], 1e-4);
});

test.each([
  [
    {
      concentration: {
        A: {
          steps: [
            [0, 1],
            [1, -1],
          ],
        },
      },
    },
    /zero or positive/,
  ],
  [{ concentration: { A: { steps: [[1, 2]] } } }, /concentration before the first step/],
  [{ concentration: { A: "1 + y*t" } }, /along its edge or in time, but not both/],
  [{ flux: { A: { steps: [[0, 1]], count: 2 } } }, /"count" belongs to "pulses"/],
  [{ flux: { A: { pulses: [[0, 1]] } } }, /must be positive/],
])("refuses %j", (near, message) => {
  expect(() => inspect(slab(near, [2]))).toThrow(message);
});

test.each([
  {
    flux: {
      A: {
        pulses: [
          [1, 1e-6],
          [1, 0],
        ],
      },
    },
  },
  { concentration: { A: "1 + t" } },
])("a steady study refuses %j", (near) =>
  expect(() => inspect(slab(near, [1], { study: { type: "steady" } }))).toThrow(/but the study is steady/),
);

test("edges that touch must agree at all times", () => {
  const spec = slab(
    {
      concentration: {
        A: {
          steps: [
            [0, 1],
            [1, 2],
          ],
        },
      },
    },
    [2],
  );
  spec.geometry.regions.bath.outline[3] = { to: [0, L], name: "far" };
  expect(() => inspect(spec)).toThrow(/touch at .* with different concentrations/);
});

test("a short pulse of flux that ends on a time, long after another, meets the tolerance", () => {
  const [radius, diffusivity, drain] = [5e-6, 1e-14, 1e-5];
  const result = solve({
    geometry: {
      coordinates: "axisymmetric",
      regions: { grain: { outline: [[0, -radius], { to: [0, radius], center: [0, 0], name: "skin" }] } },
    },
    species: { O: { diffusivity, bulk: 2e4 } },
    boundaries: { skin: { flux: { O: `-(${drain} mol/(m2 s))*((t < 500 s) + (t > 30000 s)*(t < 30010 s))` } } },
    probes: { p: [radius, 0] },
    study: { type: "transient", times: [30010, 60000] },
  });
  // The fall at a sphere's surface, by the roots of tan λ = λ.
  let fall = 3 * 510 * (diffusivity / radius ** 2) + 1 / 5;
  for (let n = 1; n < 100; n++) {
    let root = (n + 0.5) * Math.PI;
    for (let round = 0; round < 20; round++) root = n * Math.PI + Math.atan(root);
    fall -= (2 * Math.exp((-(root ** 2) * diffusivity * 10) / radius ** 2)) / root ** 2;
  }
  const exact = [(fall * drain * radius) / diffusivity, (3 * 510 * drain) / radius];
  for (const [k, found] of result.probes.p.concentration.O.entries())
    expect(Math.abs(2e4 - found - exact[k])).toBeLessThan(result.errorEstimate * exact[0]);
});
