const NEWLINE = 0x0a;
const FIRST_ROOM = 2 ** 16;

/** Puts some bytes in `bytes` from `offset` on, and returns how many. That is 0 at the end. */
export type Read = (bytes: Uint8Array, offset: number) => number;

/**
 * Each line of a stream as soon as it is whole, without its newline. It holds until the next is asked for. A line of more
 * than `limit` bytes is passed over without being stored, and is given as null. Node's readline has no such limit.
 */
export function* linesOf(read: Read, limit: number): Generator<Uint8Array | null> {
  let buffer = Buffer.allocUnsafe(FIRST_ROOM);
  let length = 0;
  let isTooLong = false;
  for (let count = read(buffer, 0); count > 0; count = read(buffer, length)) {
    const filled = buffer.subarray(0, length + count);
    let start = 0;
    for (let end = filled.indexOf(NEWLINE, length); end >= 0; end = filled.indexOf(NEWLINE, start)) {
      yield isTooLong || end - start > limit ? null : filled.subarray(start, end);
      isTooLong = false;
      start = end + 1;
    }
    length = filled.length - start;
    if (start > 0) buffer.copyWithin(0, start, filled.length);
    if (length > limit) [isTooLong, length] = [true, 0];
    if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
  }
  if (isTooLong || length > 0) yield isTooLong ? null : buffer.subarray(0, length);
}
