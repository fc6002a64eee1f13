import { describe, expect, test } from "vitest";
import {
  derivative,
  diffusion,
  field,
  fixed,
  integral,
  integralOf,
  linearEquation,
  scalar,
  weakForm,
} from "../../api/fem.ts";
import { InputError, inspect, Memory, solve, sweep } from "../../api/index.ts";
import { FARADAY, thermalVoltage } from "../../physics/constants.ts";
import { reportFiles } from "../../report/files/index.ts";

const [L, WIDTH, D, KAPPA] = [1e-4, 5e-5, 1e-9, 5];
const layers = { layers: [{ name: "bath", thickness: L }] };
const outline = [[0, 0], [L, 0], { to: [L, WIDTH], name: "right" }, [0, WIDTH], { to: [0, 0], name: "left" }];
/** Its left edge has the area of the layers. */
const drawn = { depth: 1 / WIDTH, regions: { bath: { outline } } };
const conducting = { geometry: layers, materials: { bath: { conductivity: KAPPA } } };
const storageOf = (u, capacity, over = "everywhere") => ({
  ...linearEquation(u, [[capacity, u]], 0, over),
  timeOrder: 1,
});

function expectWithin({ errorEstimate }, value, exact, scale = exact) {
  expect(errorEstimate).toBeLessThanOrEqual(1e-4);
  expect(Math.abs((value - exact) / scale)).toBeLessThanOrEqual(errorEstimate + 1e-12);
}

describe("a solution that leaks to ground throughout", () => {
  const K = 2 / L;
  const RESISTANCE = 1 / (KAPPA * K * Math.tanh(K * L));
  const leaking = (left, more) => ({
    ...conducting,
    parameters: { shunt: KAPPA * K * K },
    electrodes: { left },
    terms: ({ potential, parameters }) => ({
      terms: [linearEquation(potential, [[parameters.shunt, potential]], 0, "everywhere")],
      outputs: {
        lost: integral({ over: "everywhere", of: [potential], integrand: ({ value }) => parameters.shunt * value[0] }),
      },
      units: { lost: "A" },
    }),
    ...more,
  });

  test.each([
    ["fem", layers],
    ["fd", layers],
    ["fem", drawn],
  ])("takes a current that the cell alone could not, by %s", (method, geometry) => {
    const result = solve(leaking({ current: 3 }, { method, geometry, outputs: { share: "lost/left.current" } }));
    expectWithin(result, result.electrodes.left.potential, 3 * RESISTANCE);
    expectWithin(result, result.outputs.share, 1);
    expect(result.outputUnits).toEqual({ share: "", lost: "A" });
    expect(result.warnings).toEqual([]);
  });

  test("is in a transient that ends at its output, a periodic state, a spectrum and the modes", () => {
    const capacitance = 0.2;
    const tau = RESISTANCE * capacitance;
    const charging = (potential, study) => solve(leaking({ potential, capacitance }, { study }));
    const run = charging(1, { type: "transient", times: [10 * tau], until: { lost: 0.5 / RESISTANCE } });
    expectWithin(run, run.until.time, tau * Math.LN2);
    const periodic = charging(
      {
        pulses: [
          [tau, 1],
          [tau, 0],
        ],
      },
      { type: "periodic", times: [tau / 2] },
    );
    expectWithin(periodic, periodic.outputs.lost[0], Math.exp(-0.5) / (1 + Math.exp(-1)) / RESISTANCE);
    const spectrum = charging(0, { type: "impedance", electrode: "left", frequencies: [1 / (2 * Math.PI * tau)] });
    expectWithin(spectrum, spectrum.impedance.im[0], -RESISTANCE, Math.SQRT2 * RESISTANCE);
    const modes = charging(0, { type: "modes", electrode: "left", count: 1 });
    expectWithin(modes, modes.rates[0], 1 / tau);
  });

  test("follows a parameter in a sweep and with a memory, and is inspected", () => {
    const spec = leaking({ current: 1 }, { geometry: drawn });
    const ks = [1, 3].map((each) => each / L);
    const { runs } = sweep(spec, { vary: { shunt: ks.map((k) => KAPPA * k * k) } });
    const memory = new Memory();
    for (const [j, k] of ks.entries()) {
      for (const result of [runs[j].result, solve(spec, { set: { shunt: KAPPA * k * k }, memory })])
        expectWithin(result, result.electrodes.left.potential, 1 / (KAPPA * k * Math.tanh(k * L)));
    }
    expect(inspect(spec).outputs).toEqual({ lost: { unit: "A" } });
  });
});

test("a source that varies across a cell is not solved along one axis", () => {
  const q = Math.PI / WIDTH;
  const result = solve({
    geometry: drawn,
    species: { A: { diffusivity: D, bulk: 5 } },
    boundaries: { left: { concentration: { A: 5 } } },
    probes: { corner: [L, 0] },
    terms: ({ species }) => [linearEquation(species.A, [], ({ y }) => -D * q * q * Math.cos(q * y), "everywhere")],
  });
  expectWithin(result, result.probes.corner.concentration.A - 5, 1 - 1 / Math.cosh(q * L));
});

test("in an open cell the terms must leave the bulk at rest", () => {
  const k = D / L ** 2;
  const open = (constant) => ({
    geometry: { layers: [{ name: "bath", thickness: "open" }] },
    species: { A: { diffusivity: D, bulk: 5 } },
    boundaries: { left: { concentration: { A: 0 } } },
    study: { type: "transient", times: [20 / k] },
    terms: ({ species: { A } }) => [linearEquation(A, [[k, A]], constant, "everywhere")],
  });
  const result = solve(open(-5 * k));
  expectWithin(result, result.boundaries.left.flux.A[0], (-5 * D) / L);
  expect(() => solve(open(0))).toThrow(/change "A" by -0.5 mol.* in the bulk, which an open boundary holds still/);
  expect(() => inspect(open(({ x }) => -5 * k + Math.exp(-x / L)))).not.toThrow();
});

describe("a closed cell", () => {
  const closed = (terms, study) => ({
    geometry: layers,
    species: { A: { diffusivity: D, bulk: 6 }, B: { diffusivity: 2 * D, bulk: 0 } },
    boundaries: { left: { flux: { A: 0 } } },
    probes: { p: [L / 2] },
    terms,
    study,
  });
  const reaction = (of, rate, moles) =>
    weakForm({
      over: "everywhere",
      of,
      integrand: ({ value }, residual) => residual.set(moles.map((each) => each * rate(value))),
    });

  test("keeps only the totals that the terms conserve", () => {
    const trading = solve(closed(({ species: { A, B } }) => [reaction([A, B], ([a, b]) => 0.7 * (a - b), [3, -1])]));
    expectWithin(trading, trading.probes.p.concentration.B, 1.5);
    const decaying = solve(closed(({ species: { A } }) => [reaction([A], ([a]) => a * a - 4, [1])]));
    expectWithin(decaying, decaying.probes.p.concentration.A, 2, 4);
  });

  test("has no steady state under a constant source, and follows a pulse of one", () => {
    const source =
      (rate) =>
      ({ species }) => ({ terms: [linearEquation(species.B, [], rate, "everywhere")], switches: [2, 2.01] });
    expect(() => solve(closed(source(-1)))).toThrow(/no steady state: the fluxes of "B" do not balance/);
    const pulse = source(({ t }) => (t >= 2 && t < 2.01 ? -300 : 0));
    const result = solve(closed(pulse, { type: "transient", times: [10] }));
    expectWithin(result, result.probes.p.concentration.B[0], 3);
  });

  test("trades a species with a field of the terms' own in time, but leaves their steady total open", () => {
    const held = field("held", { unit: "mol/m3" });
    const terms = ({ species }) => ({
      terms: [storageOf(held, 1), reaction([species.A, held], ([a, s]) => a - s, [1, -1])],
      initial: new Map([[held, 2]]),
    });
    const result = solve(closed(terms, { type: "transient", times: [0.5] }));
    expectWithin(result, result.probes.p.fields.held[0], 4 - 2 / Math.E);
    expect(() => solve(closed(terms))).toThrow(/leaves that open/);
  });
});

test("a source of the reactant lets an electrode pass more than the cell's own limiting current", () => {
  const limit = (FARADAY * D) / L;
  const result = solve({
    geometry: layers,
    species: { O: { diffusivity: D, bulk: 1 }, R: { diffusivity: D, bulk: 1 } },
    electrodes: {
      left: { current: -2 * limit, kinetics: { law: "redox", oxidized: "O", reduced: "R", electrons: 1, formal: 0 } },
    },
    boundaries: { right: { concentration: { O: 1, R: 1 } } },
    terms: ({ species }) => [linearEquation(species.O, [], (-3 * D) / L ** 2, "everywhere")],
  });
  expectWithin(result, result.electrodes.left.potential, thermalVoltage(298.15) * Math.log(0.5 / 3));
});

test("a couple is not credited with what a term takes at its surface", () => {
  const [speed, t] = [1e-5, 0.1];
  const result = solve({
    geometry: layers,
    species: { O: { diffusivity: D, bulk: 1 }, R: { diffusivity: D, bulk: 0 } },
    electrodes: {
      left: {
        potential: 0,
        kinetics: [{ name: "couple", law: "redox", oxidized: "O", reduced: "R", electrons: 1, formal: 0 }],
      },
    },
    study: { type: "transient", times: [t] },
    terms: ({ species }) => [linearEquation(species.O, [], speed, { edges: "left" })],
  });
  // The surface keeps O = R, and their sum falls there by 2 speed √(t/πD).
  const made = 0.5 * Math.sqrt(D / (Math.PI * t)) - speed / 2;
  expectWithin(result, result.electrodes.left.reactions.couple.current[0], -FARADAY * made);
});

describe("a rate law of the user's own, on an electrode that only has a double layer", () => {
  const [I0, C] = [40, 0.2];
  const withLaw = (left, study) => ({
    ...conducting,
    electrodes: { left: { ...left, capacitance: C }, right: { potential: 0 } },
    study,
    terms: ({ potential, electrodes }) => [
      weakForm({
        over: { edges: "left" },
        of: [potential, electrodes.left.potential],
        integrand: ({ value: [phi, metal] }, residual) =>
          residual.set([-1, 1].map((sign) => sign * I0 * Math.sinh((metal - phi) / 0.05))),
      }),
    ],
  });

  test("carries a steady current, and is in the spectrum about it", () => {
    const resistance = 0.05 / (I0 * Math.hypot(1, 5));
    const result = solve(
      withLaw(
        { current: 5 * I0 },
        { type: "impedance", electrode: "left", frequencies: [1 / (2 * Math.PI * resistance * C)] },
      ),
    );
    expectWithin(result, result.electrodes.left.potential, 0.05 * Math.asinh(5) + (5 * I0 * L) / KAPPA);
    expectWithin(result, result.impedance.im[0], -resistance / 2, resistance);
    expect(result.warnings).toEqual([expect.stringMatching(/current densities, its anodic current/)]);
  });
});

test.each(["Na", "Cl"])("a source of the ion %s brings its charge along", (name) => {
  const rate = 1e-6;
  const held = { concentration: { Na: 10, Cl: 10 } };
  const result = solve({
    geometry: layers,
    species: { Na: { diffusivity: D, bulk: 10, charge: 1 }, Cl: { diffusivity: 2 * D, bulk: 10, charge: -1 } },
    electrodes: { right: { potential: 0 } },
    boundaries: { right: held },
    probes: { p: [0] },
    terms: ({ species }) => [linearEquation(species[name], [], -rate, { edges: "left" })],
  });
  expectWithin(result, result.electrodes.right.current, (name === "Na" ? -1 : 1) * FARADAY * rate);
  // The other ion stands still, so the one that moves diffuses twice as fast as it would alone.
  expectWithin(result, result.probes.p.concentration.Na - 10, (rate * L) / (name === "Na" ? 2 * D : 4 * D));
});

test("a term reads and takes a species that is at equilibrium", () => {
  const spec = (more) => ({
    geometry: layers,
    species: { A: { diffusivity: D, bulk: 1 }, B: { diffusivity: D, bulk: 3 } },
    reactions: [{ reactants: ["A"], products: ["B"], equilibrium: 3 }],
    boundaries: { left: { concentration: { A: 1 } } },
    probes: { p: [L] },
    ...more,
  });
  const terms = ({ species }) => [linearEquation(species.A, [[(16 * D) / L ** 2, species.A]], 0, "everywhere")];
  const result = solve(spec({ terms }), { detail: true });
  expectWithin(result, result.probes.p.concentration.B, 3 / Math.cosh(2), 3);
  const { value, gradient } = result.detail.field("B");
  expect(value(L / 3)).toBeCloseTo((3 * Math.cosh(4 / 3)) / Math.cosh(2), 3);
  expect(L * gradient(L / 3)[0]).toBeCloseTo((-6 * Math.sinh(4 / 3)) / Math.cosh(2), 2);
  const slope = ({ species }) => [linearEquation(species.A, [[1, derivative(species.A, "x")]], 0, "everywhere")];
  expect(() => solve(spec({ terms: slope }))).toThrow(/species at equilibrium has only its plain value/);
});

test("a term decides a field of the case", () => {
  const result = solve({
    ...conducting,
    electrodes: { left: { potential: 1 }, right: { potential: 0 } },
    fields: { heat: { unit: "K", initial: "300 K", diffusion: "1 m2/s" } },
    terms: ({ fields, electrodes }) => [
      linearEquation(
        fields.heat,
        [
          [1, fields.heat],
          [-1e-3, electrodes.left.current],
        ],
        -280,
        "everywhere",
      ),
    ],
  });
  expectWithin(result, result.fields.heat.mean, 330, 30);
});

test("a field of the terms' own is in the probes, the maps and the report, and can be read anywhere", () => {
  const rise = field("rise", { unit: "K" });
  const result = solve(
    {
      ...conducting,
      geometry: drawn,
      electrodes: { left: { potential: 2 }, right: { potential: 0 } },
      probes: { middle: [L / 2, 0] },
      terms: ({ potential }) => [
        diffusion({ field: rise, coefficient: 0.5 }),
        fixed({ field: rise, on: ["left", "right"], value: 0 }),
        weakForm({
          over: "everywhere",
          of: [rise, derivative(potential, "x"), derivative(potential, "y")],
          integrand: ({ value }, residual) => residual.fill(-KAPPA * (value[1] ** 2 + value[2] ** 2), 0, 1),
        }),
      ],
    },
    { detail: true },
  );
  expectWithin(result, result.probes.middle.fields.rise, 5);
  expect(result.detail.field("rise").value(L / 4, WIDTH / 3)).toBeCloseTo(3.75, 6);
  expect(result.detail.field("potential").gradient(L / 4, 0)[0] * L).toBeCloseTo(-2, 6);
  expect(() => result.detail.field("heat")).toThrow(/Its fields are: potential, rise/);
  const files = reportFiles(structuredClone(result));
  expect(files.map(({ name }) => name)).toContain("field-rise.svg");
  expect([...files[0].pieces()].join("")).toMatch(/rise +middle +5(.0*)? K/);
});

const own = field("own");
const nothing = (of) => linearEquation(of, [[1, of]], 0, "everywhere");

test.each([
  [() => undefined, /must return a list of terms/],
  [() => ({ terms: [], output: {} }), /Did you mean "outputs"/],
  [
    ({ electrodes }) => [nothing(electrodes.lfet.potential)],
    /"lfet" is not among the cell's electrodes. Did you mean "left"/,
  ],
  [({ potential }) => [fixed({ field: potential, on: "left", value: 1 })], /Hold that in the case/],
  [({ electrodes }) => [linearEquation(electrodes.left.current, [], 1)], /current can only be read/],
  [({ matrixPotential }) => [nothing(matrixPotential)], /no porous region/],
  [({ potential }) => [diffusion({ field: potential, coefficient: -1 })], /is -1. .* not negative/],
  [({ potential }) => [diffusion({ field: potential, coefficient: () => -1 })], /is -1 at .* not negative/],
  [() => [diffusion({ field: own, coefficient: 1 })], /Nothing determines the field "own"/],
  [() => [nothing(field("potential"))], /Two different fields are called "potential"/],
  [() => [nothing(field("own", { unit: "mK" }))], /SI unit with no prefix/],
  [() => ({ terms: [], outputs: { power: integralOf(own, "everywhere") } }), /reads "own", which no term uses/],
  [
    ({ potential }) => ({ terms: [], outputs: { twice: integralOf(potential, "everywhere") } }),
    /has an output called "twice" too/,
  ],
  [() => ({ terms: [linearEquation(scalar("s"), [], 0)], switches: [2, 1] }), /ascending times/],
  [({ potential }) => [linearEquation(potential, [], Number.NaN, "everywhere")], /terms\[0\] gave NaN/],
  [
    ({ potential }) => [linearEquation(potential, [], 1e4, "everywhere")],
    /1 A has no way out/,
    { left: { current: 1 }, right: { current: -1 } },
  ],
])("bad terms are named, %#", (terms, message, electrodes = { left: { potential: 1 }, right: { potential: 0 } }) => {
  const attempt = () => solve({ ...conducting, electrodes, outputs: { twice: "2*left.current" }, terms });
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(expect.objectContaining({ constructor: InputError, path: ["terms"] }));
});
