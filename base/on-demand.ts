/**
 * Gives an object keys whose values are worked out together when one of them is first read. The keys are enumerable and can
 * be set, so JSON, spreading and `structuredClone` see plain data.
 */
export function addOnDemand<Values extends object>(
  target: object,
  keys: readonly (keyof Values)[],
  compute: () => Values,
): void {
  let source: Values | (() => Values) = compute;
  for (const key of keys) {
    // A frozen object refuses this, and goes on reading from `source`.
    const settle = (value: unknown): boolean => Reflect.defineProperty(target, key, { value, writable: true });
    const get = (): unknown => {
      if (typeof source === "function") source = source();
      settle((source as Values)[key]);
      return (source as Values)[key];
    };
    Object.defineProperty(target, key, { get, set: settle, enumerable: true, configurable: true });
  }
}
