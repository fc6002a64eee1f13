import { colourOf } from "./svg.ts";

/** The size in pixels of the picture of a case that has no mesh to draw, and the margin kept for its labels. */
export const SKETCH = { width: 420, height: 300, margin: 34 };

/** The attribute that fills a shape with the k-th colour. */
export function filledWith(k: number): string {
  return ` fill="${colourOf(k)}"`;
}
