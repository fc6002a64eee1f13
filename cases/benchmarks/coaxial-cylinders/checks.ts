import type { Variant } from "../benchmark.ts";
import axisymmetric from "./axisymmetric.yaml";
import planar from "./case.yaml";
import { coaxialResistance } from "./exact.ts";

export const coaxialCylinders: Variant[] = Object.entries({ planar, axisymmetric }).map(([label, source]) => ({
  label,
  run(solve) {
    const { electrodes, probes } = solve(source);
    const expected = coaxialResistance(1, 5);
    const outerShare = coaxialResistance(2, 5) / expected;
    return [
      // κH is 1 S and the voltage 1 V.
      { quantity: "κRH", computed: 1 / electrodes.inner.current, expected },
      { quantity: "φ/E at 2a", computed: probes["2a"].potential, expected: outerShare, scale: 1 },
    ];
  },
}));
