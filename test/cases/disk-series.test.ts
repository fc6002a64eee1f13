import { describe, expect, test } from "vitest";
import { diskSeries, tafelDisk } from "../../cases/analytic.ts";
import { lastDigits, TABLE_I } from "../../cases/benchmarks/disk-series/printed.ts";
import { harmonic, SAMPLE_POINTS } from "../../cases/benchmarks/disk-table/exact.ts";
import known from "../reference/disk.json" with { type: "json" };

function expectNear(actual, expected, tolerance = 1e-10) {
  const [ours, theirs] = [[actual].flat(2), [expected].flat(2)];
  expect(ours).toHaveLength(theirs.length);
  const errors = ours.map((value, k) => Math.abs(value - theirs[k]) / Math.max(1, Math.abs(theirs[k])));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

describe("the disk series against converged values", () => {
  test("modes", () => {
    const series = diskSeries();
    expectNear(series.eigenvalues(10), known.eigenvalues_1_to_10);
    for (const i of [1, 2, 3, 4, 5])
      expectNear(series.modeCoefficients(i, 10), known.eigenfunction_B_n_1_to_10[`i=${i}`]);
    for (const i of [1, 2, 3]) {
      const { centre, edge } = known.eigenfunction_U_on_disk[`i=${i}`];
      expectNear([series.modePotential(i, [0, 0]), series.modePotential(i, [1, 0])], [centre, edge]);
    }
  });

  test.each([0, 0.1, 1, 10])("coefficients, charging, decay and the steady field at J = %d", (J) => {
    const [series, key, { theta }] = [diskSeries(J), `J=${J}`, known.V_charging];
    expectNear(series.steadyCoefficients(11), known.B_n_0_to_10[key]);
    expectNear(series.amplitudes(10), known.C_i_1_to_10[key]);
    expectNear(theta.map(series.metal.charging), known.V_charging[key]);
    const decay = (t) => (J === 0 ? series.metal.decay(t, 20) - 80 / Math.PI : series.metal.decay(t));
    expectNear(theta.map(decay), known.V_decay[key]);
    const field = known.phi_steady.points_r_z.map((point) => series.electrolyte(point).steady);
    expectNear(field, known.phi_steady[key]);
  });

  test.each([0.1, 1, 10])("the steady disk at J = %d", (J) => {
    const { centre, edge } = known.linear_i_over_iavg[`J=${J}`];
    expectNear([0, 1].map(diskSeries(J).currentDensity), [centre, edge]);
    expectNear(diskSeries(J).metal.steady, known.Vss[`J=${J}`]);
  });

  test.each([0.01, 0.1, 1])("decay after a pulse of length %d", (pulse) => {
    const table = known.V_decay_finite_pulse_J0;
    const decay = table.theta.map((theta) => diskSeries().metal.decay(theta, pulse));
    expectNear(decay, table[`theta_ch=${pulse}`]);
  });

  test.each([0, 1])("impedance at J = %d", (J) => {
    const spectrum = known.impedance.Omega.map(diskSeries(J).impedance).map(({ re, im }) => [re, im]);
    expectNear(spectrum, known.impedance[`J=${J}`]);
  });

  test.each([1, 10])("Tafel kinetics at δ = %d", (delta) => {
    const { centre, edge, V_minus_eta_uniform_over_phi0p: potential } = known.tafel[`delta=${delta}`];
    const exact = tafelDisk(delta);
    expectNear([exact.currentDensity(0), exact.currentDensity(1), exact.potential], [centre, edge, potential], 1e-9);
  });
});

describe("the disk series against identities", () => {
  test("eigenvalues under potential control", () => {
    expectNear(diskSeries().eigenvalues(3, "potential"), [1.157774, 4.316801, 7.460176], 5e-7);
  });

  test.each([1, 10, 100])("(i_edge/i_avg)² = (πJ/8)(Vss − J dVss/dJ) at J = %d", (J) => {
    // Vss is Z* on the real axis, so a small imaginary step gives its derivative to rounding.
    const { re, im } = diskSeries(J).impedance(1e-9);
    expectNear(diskSeries(J).currentDensity(1) ** 2, ((Math.PI * J) / 8) * (re - (J * im) / 1e-9), 1e-8);
  });

  test.each([0, 100])("the start of charging follows the rim's boundary layer at J = %d", (J) => {
    const theta = 1e-5;
    const l = Math.log(2 / theta) + 1.5;
    const second = (l * l + l + 7 / 4 - Math.PI ** 2 / 6) / Math.PI ** 2 - (J * l) / Math.PI;
    expectNear(
      diskSeries(J).metal.charging(theta),
      1 + (theta / Math.PI) * (l + 0.5) + (theta ** 2 / 2) * second,
      1e-9,
    );
  });

  test("a point in the bath starts at its primary potential, and charging mirrors decay", () => {
    const { steady, charging, decay } = diskSeries(2).electrolyte([0, 1]);
    expectNear([charging(0), charging(1e-9)], [0.5, 0.5], 1e-8);
    for (const theta of [0, 0.01, 1]) expectNear(charging(theta) + decay(theta), steady);
  });

  test("Table I comes back from potentials off the disk, and three of its entries are one unit off", () => {
    const notes = [...TABLE_I].flatMap(([J, row]) => {
      const series = diskSeries(J);
      const potentials = SAMPLE_POINTS.map((point) => series.electrolyte(point).steady);
      const coefficients = series.steadyCoefficients(11);
      const recovered = coefficients.map((_, n) => harmonic(potentials, n));
      expectNear(recovered, coefficients, 2e-8);
      return row.flatMap((printed, n) => lastDigits(printed, coefficients[n]) ?? []);
    });
    expect(notes).toEqual(Array(3).fill("the paper is off by 1 in its last place"));
  });

  test.each([
    [() => diskSeries(-1), /J must be/],
    [() => diskSeries().metal.charging(Number.NaN), /θ must be/],
    [() => diskSeries().electrolyte([0, -1]), /z must be/],
    [() => diskSeries().eigenvalues(31), /between 1 and 30/],
    [() => diskSeries().modeCoefficients(1.5, 3), /whole number/],
    [() => diskSeries().impedance(0), /infinite/],
  ])("refuses %s", (call, message) => {
    expect(call).toThrow(message);
  });
});
