// The tables of Nişancıoğlu and Newman (1973), as printed.

/** Table I: B_0 to B_10, by J. */
export const TABLE_I: ReadonlyMap<number, readonly number[]> = new Map([
  [0, [1, 0.3125, -0.05273, 0.01984, -0.00993, 0.0058, -0.00373, 0.00256, -0.00185, 0.00139, -0.00107]],
  [0.1, [1, 0.30731, -0.05446, 0.0204, -0.01019, 0.00594, -0.00382, 0.00262, -0.00189, 0.00142, -0.0011]],
  [1, [1, 0.26863, -0.06568, 0.02491, -0.01232, 0.00713, -0.00455, 0.00312, -0.00224, 0.00168, -0.0013]],
  [10, [1, 0.13306, -0.07356, 0.04037, -0.02324, 0.01423, -0.00926, 0.00636, -0.00456, 0.00339, -0.0026]],
]);

/** Table II: Λ_1 to Λ_5. */
export const TABLE_II_EIGENVALUES: readonly number[] = [4.1213, 7.34208, 10.5171, 13.6773, 16.8308];

/** Table II: b_1 to b_10 of the first five modes. */
export const TABLE_II: readonly (readonly number[])[] = [
  [4.56973, 3.58511, 0.51738, 0.10883, -0.03143, 0.02275, -0.01587, 0.01161, -0.00879, 0.00684],
  [3.77404, -3.70786, -7.51662, -2.89555, -0.67828, -0.02899, -0.03992, 0.02428, -0.01883, 0.0147],
  [3.44402, -4.65162, -0.26797, 9.61986, 6.80911, 2.44681, 0.4495, 0.11318, -0.02226, 0.02445],
  [3.25859, -4.79052, 2.76522, 5.38653, -8.19367, -10.7732, -5.76319, -1.72888, -0.42937, -0.02853],
  [3.13834, -4.75588, 4.1269, 1.50542, -8.96691, 3.13085, 12.7102, 10.1186, 4.33793, 1.34844],
];

/** Says so where a value printed to five decimals, or six digits, is not the converged one rounded. */
export function lastDigits(printed: number, converged: number): string | undefined {
  const place = Math.abs(printed) < 10 ? 1e-5 : 1e-4;
  const units = Math.abs(Math.round(printed / place) - Math.round(converged / place));
  return units === 0 ? undefined : `the paper is off by ${units} in its last place`;
}
