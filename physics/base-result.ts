/** What every model's result holds. */
export interface BaseResult {
  format: 1;
  unknowns: number;
  /** The largest estimated error of the numbers in the result, each relative to the scale of its kind. */
  errorEstimate: number;
  warnings: string[];
}
