/** Millimetres per year in one metre per second. */
export const MM_PER_YEAR = 1000 * 365.25 * 86_400;
