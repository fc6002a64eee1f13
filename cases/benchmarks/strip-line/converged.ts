// The model evaluated independently, to eight digits. The paper gives only figures. SI units.

export interface Curve {
  readonly name: string;
  readonly metal: number;
  readonly electrolyte: number;
  readonly gap: number;
  readonly skin: "resistive" | "causal";
  /** At each of `ENDLESS_FREQUENCIES`. */
  readonly values: readonly (readonly [modulus: number, degrees: number, penetration: number])[];
}

const curve = (line: Omit<Curve, "values">, values: Curve["values"]): Curve => ({ ...line, values });

export const ENDLESS_FREQUENCIES: readonly number[] = [1e2, 1e4, 1e6, 1e8];

export const ENDLESS: readonly Curve[] = [
  curve({ name: "Fig. 4, copper", metal: 1.7e-8, electrolyte: 1e8, gap: 0.0001, skin: "resistive" }, [
    [3.390692, -43.927853, 9221.7803],
    [1.0784726, -40.661332, 315.7224],
    [0.45779915, -16.636632, 16.93159],
    [0.41904515, -1.8772187, 1.6166768],
  ]),
  curve({ name: "Fig. 4, most resistive", metal: 0.0017, electrolyte: 1e8, gap: 0.0001, skin: "resistive" }, [
    [60.292477, -44.363003, 514.74152],
    [19.068503, -44.979837, 16.460904],
    [6.0300249, -44.861884, 0.52172686],
    [1.9079563, -43.62053, 0.016859997],
  ]),
  curve({ name: "Fig. 5, copper", metal: 1.7e-8, electrolyte: 1e8, gap: 0.001, skin: "resistive" }, [
    [10.783259, -40.032056, 31171.447],
    [4.5779324, -16.630339, 1692.5149],
    [4.1903974, -1.8771557, 161.66017],
    [4.1859434, -0.18798774, 16.157911],
  ]),
  curve({ name: "Fig. 5, most resistive", metal: 0.0017, electrolyte: 1e8, gap: 0.001, skin: "resistive" }, [
    [190.6591, -44.350562, 1628.0794],
    [60.29947, -44.85559, 52.166254],
    [19.079317, -43.620467, 1.685976],
    [6.3530689, -32.13533, 0.065668492],
  ]),
  curve({ name: "Fig. 6, lowest ρe", metal: 1.7e-8, electrolyte: 0.0001, gap: 0.001, skin: "resistive" }, [
    [0.018266265, -40.667239, 53.480832],
    [0.0077538232, -16.591696, 2.8602263],
    [0.007140817, 2.5863078, 0.081713573],
    [0.028128029, 42.989402, 0.00051880701],
  ]),
  curve({ name: "Fig. 6, highest ρe", metal: 1.7e-8, electrolyte: 10, gap: 0.001, skin: "resistive" }, [
    [0.024925921, -11.9086, 50.798644],
    [0.097180821, 28.16802, 11.715811],
    [0.88908191, 41.830889, 1.5730491],
    [4.1359379, 6.0680058, 0.46672296],
  ]),
  curve(
    { name: "Fig. 6, lowest ρe, 0.01 cm gap", metal: 1.7e-8, electrolyte: 0.0001, gap: 0.0001, skin: "resistive" },
    [
      [0.018162785, -44.563425, 49.951268],
      [0.0057763002, -40.663189, 1.6910733],
      [0.0024521239, -16.186733, 0.088371706],
      [0.0030627173, 26.881044, 0.0007595853],
    ],
  ),
  curve({ name: "Fig. 7, annotated curve", metal: 3.5e-5, electrolyte: 1, gap: 0.001, skin: "resistive" }, [
    [0.12308629, -40.440259, 6.8988838],
    [0.15352677, -0.86083021, 0.65344411],
    [0.49799415, 9.1349917, 0.20355468],
    [2.7406036, 24.580607, 0.050543254],
  ]),
  curve({ name: "Fig. 4, copper, causal", metal: 1.7e-8, electrolyte: 1e8, gap: 0.0001, skin: "causal" }, [
    [4.0473905, -21.647756, 14076.292],
    [1.3245319, -20.468745, 478.83643],
    [0.55870715, -10.806989, 21.183888],
    [0.43252048, -1.7619198, 1.6687713],
  ]),
];

export const FINITE_FREQUENCIES: readonly number[] = [1e2, 1e4, 1e6];

/** The line of finite.yaml with each end: the real and imaginary parts at each frequency. */
export const FINITE: Readonly<Record<string, readonly (readonly [number, number])[]>> = {
  open: [
    [0.91743548, -0.285933],
    [0.0082882241, -0.031269739],
    [0.021687689, 0.01920051],
  ],
  short: [
    [0.006784717, 1.2000107e-5],
    [0.0069068529, 0.001189696],
    [0.02167547, 0.01923167],
  ],
  "0.05 ohm": [
    [0.054085851, -0.00078629054],
    [0.019426135, -0.01993802],
    [0.02167799, 0.019209262],
  ],
};

/** Its loss after a step of 1 A with the end open, at the times of the case. */
export const STEP: readonly number[] = [0.022098518, 0.01085964, 0.027064915, 0.18853489, 0.87193036, 1.0072656];
