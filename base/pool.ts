/**
 * Small typed arrays cut from shared buffers. An array with a buffer of its own costs about a microsecond to make and
 * to collect, which is more than most work on it. One that lives long keeps its whole buffer, so results avoid these.
 */
const BUFFER_BYTES = 2 ** 15;
/** V8 keeps arrays of up to so many bytes in its own heap, cheaply. */
const MOST_HEAP_BYTES = 64;

let buffer = new ArrayBuffer(0);
let used = BUFFER_BYTES;

function isPooled(bytes: number): boolean {
  return bytes > MOST_HEAP_BYTES && bytes <= BUFFER_BYTES / 4;
}

function take(bytes: number): number {
  if (used + bytes > BUFFER_BYTES) {
    buffer = new ArrayBuffer(BUFFER_BYTES);
    used = 0;
  }
  const offset = used;
  used += (bytes + 7) & -8;
  return offset;
}

export function doubles(length: number): Float64Array {
  if (!isPooled(8 * length)) return new Float64Array(length);
  const offset = take(8 * length);
  return new Float64Array(buffer, offset, length);
}

export function integers(length: number): Int32Array {
  if (!isPooled(4 * length)) return new Int32Array(length);
  const offset = take(4 * length);
  return new Int32Array(buffer, offset, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}
