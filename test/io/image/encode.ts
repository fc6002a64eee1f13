import { crc32, deflateSync } from "node:zlib";

export interface Drawing {
  width: number;
  height: number;
  /** The PNG colour type. */
  type?: number;
  depth?: number;
  interlaced?: boolean;
  extra?: Record<string, number[]>;
  samples(column: number, row: number): number[];
}

export function chunk(type: string, data: Uint8Array | number[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(body), framed.length - 4);
  return framed;
}

const PASS_OF = ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"];

function predict(filter: number, a: number, b: number, c: number): number {
  if (filter < 4) return [0, a, b, (a + b) >> 1][filter];
  return [a, b, c].sort((p, q) => Math.abs(a + b - c - p) - Math.abs(a + b - c - q))[0];
}

/** Writes a PNG from the specification's own description, with each filter in turn. */
export function encode({ width, height, type = 0, depth = 8, interlaced, extra = {}, samples }: Drawing): Buffer {
  const step = Math.ceil((samples(0, 0).length * depth) / 8);
  const lines: Buffer[] = [];
  for (const pass of interlaced ? "1234567" : "1") {
    let above = Buffer.alloc(0);
    for (let j = 0; j < height; j++) {
      const columns = [...Array(width).keys()].filter((i) => !interlaced || PASS_OF[j % 8][i % 8] === pass);
      const values = columns.flatMap((i) => samples(i, j));
      if (values.length === 0) continue;
      const row = Buffer.alloc(Math.ceil((values.length * depth) / 8));
      values.forEach((value, k) => {
        if (depth === 16) row.writeUInt16BE(value, 2 * k);
        else row[(k * depth) >> 3] |= value << (8 - depth - ((k * depth) % 8));
      });
      const filter = lines.length % 5;
      const filtered = row.map(
        (byte, k) => byte - predict(filter, row[k - step] ?? 0, above[k] ?? 0, above[k - step] ?? 0),
      );
      lines.push(Buffer.concat([Buffer.of(filter), filtered]));
      above = row;
    }
  }
  const header = Buffer.from([...Array(8).fill(0), depth, type, 0, 0, interlaced ? 1 : 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const packed = deflateSync(Buffer.concat(lines));
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    ...Object.entries(extra).map(([name, data]) => chunk(name, data)),
    ...[packed.subarray(0, 5), packed.subarray(5)].map((part) => chunk("IDAT", part)),
    chunk("IEND", []),
  ]);
}
