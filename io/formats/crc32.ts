const REMAINDERS = new Int32Array(256).map((_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
  return rest;
});

/** The checksum of PNG and gzip. */
export function crc32(bytes: Uint8Array): number {
  let rest = -1;
  for (let k = 0; k < bytes.length; k++) rest = REMAINDERS[(rest ^ bytes[k]) & 255] ^ (rest >>> 8);
  return ~rest >>> 0;
}
