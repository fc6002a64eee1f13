import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseCase, solve } from "../../../api/index.ts";
import { engineeringTables } from "../../../report/engineering.ts";
import { summarise } from "../../../report/summary.ts";

const load = (name) => parseCase(readFileSync(new URL(`${name}.yaml`, import.meta.url)));
const outline = [[0, 0], { to: [100, 0], name: "a" }, [100, 100], { to: [0, 100], name: "b" }];
const geometry = { unit: "um", regions: { s: { outline } } };

describe("digits", () => {
  test("a tiny contact does not blur the other surfaces", () => {
    const [densities] = engineeringTables(solve(load("wafer"), { detail: true }).detail);
    const means = Object.fromEntries(densities.rows.map(([name, , mean]) => [name, mean]));
    expect(means).toEqual({ ring: "-150 MA/m²", thief: "-1.007 A/m²", anode: "82.78 A/m²", face: "-100 A/m²" });
  });

  test("an imposed value is shown, however small beside the others", () => {
    const result = solve({ ...load("wafer"), tolerance: 1e-2 }, { set: { Ith: "-12.5 uA" } });
    expect(summarise(result)).toMatch(/thief .* -12.5 µA/);
  });
});

test.each([
  ["-(1e-5 m4/(mol s))*H^2", 0],
  ["-1e-5 mol/(m2 s)*sqrt(H/(1 mM))", 0],
  ["-1e-5 m/s*(H/3 - 0.1 mM)", "0.3 mM"],
])("%s has no effectiveness where the feed drives no flux", (flux, bulk) => {
  const spec = load("effectiveness");
  const species = { H: { diffusivity: 1e-9, bulk } };
  const { boundaries } = solve({ ...spec, species, boundaries: { ...spec.boundaries, a: { flux: { H: flux } } } });
  expect(boundaries.a).toEqual({ flux: { H: expect.closeTo(-1e-9, 12) } });
});

test("an overdischarged electrode is named, and one within its capacity is not", () => {
  const until = (end) =>
    solve({ ...load("overdischarge"), tolerance: 1e-2, study: { type: "transient", times: [end] } });
  expect(until("72 min").warnings).toEqual([expect.stringMatching(/"pos".*"Ls".*overdischarged/)]);
  expect(until("55 min").warnings).toEqual([]);
});

describe("a concentration that no solution has", () => {
  /** A flux of 1e-5 mol/(m² s) across the film raises the concentration by 1 mol/m³. */
  const film = (bulk, rise, more = {}) => ({
    geometry,
    species: { X: { diffusivity: 1e-9, bulk } },
    boundaries: { a: { flux: { X: 1e-5 * rise } }, b: { concentration: { X: bulk } } },
    ...more,
  });

  test.each([{ type: "steady" }, { type: "transient", times: [100] }, { type: "modes", count: 1 }])(
    "in %j",
    (study) => {
      expect(solve(film(0, 30_000, { study })).warnings).toEqual([
        expect.stringMatching(/"X" reaches (29|30) M.*dilute/),
      ]);
    },
  );

  test("is found in the ion that balances the charge", () => {
    const species = {
      Zn: { diffusivity: 1e-9, bulk: 500, charge: 2 },
      Cl: { diffusivity: 2e-9, bulk: 1000, charge: -1 },
    };
    const kinetics = { law: "linear", resistance: 1e-6, produces: { Zn: 0.5 } };
    const electrodes = { a: { currentDensity: 3 * 2 * 96485 * 1e-5 * 7500, kinetics }, b: { potential: 0 } };
    const { warnings } = solve({
      geometry,
      species,
      electrodes,
      boundaries: { b: { concentration: { Zn: 500, Cl: 1000 } } },
    });
    expect(warnings).toEqual([expect.stringMatching(/of "Cl" reaches 16 M, which/)]);
  });

  test.each([
    [1000, 4000],
    [55_000, 1000],
  ])("is not seen in a bulk of %d mol/m³ that rises by %d", (bulk, rise) => {
    expect(solve(film(bulk, rise)).warnings).toEqual([]);
  });
});
