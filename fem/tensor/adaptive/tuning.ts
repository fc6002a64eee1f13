// The tuned constants that tensor-product elements have beyond those of triangles.

/** A reaction weighs in the estimate at most this many times as much as transport across the element. */
export const MOST_REACTION_WEIGHT = 1;

/** The first order in one dimension, where unknowns are cheap, and in two. */
export const FIRST_ORDER = { line: 4, plane: 3 };
/** Each cut of a boundary layer is this many times further from the wall than the last, within its reach and beyond. */
export const LAYER_GROWTH = { within: 3.5, beyond: 12 };
/** An axis along which the data vary starts with so many intervals, so that no narrow feature falls between its points. */
export const LEAST_INTERVALS_FOR_DATA = 12;
/** Beyond the reach of all fields, each ring toward infinity is this many times further out. */
export const FAR_GROWTH = 30;
/** A singular vertex starts with so many rings in two dimensions. */
export const FIRST_RINGS = 2;

/** Above this order it is cheaper to divide an interval than to raise it, in one dimension and in two. */
export const DEAR_ORDER = { line: 9, plane: 6 };
/** No plan counts on a faster decay than this. */
export const FASTEST_DECAY = 0.05;
/** An error comes from one end of its interval if its skew is above this. */
export const CLEAR_SKEW = 0.5;
/** Where no singularity is known, one pass lays at most so many rings. */
export const MOST_BLIND_RINGS = 3;
