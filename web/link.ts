import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

/** What a link carries. */
export interface Shared {
  readonly name: string;
  readonly text: string;
  readonly files: readonly { readonly name: string; readonly blob: Blob }[];
}

const VERSION = 1;
const FRAGMENT = /^#v(\d{1,9})=(.*)$/s;
const NEWLINE = 10;
const MOST_FILES = 1000;

const damaged = (): InputError =>
  new InputError("This link is damaged, or was cut short on its way. Ask for it again, or for the case as a file.");

export function isLink(fragment: string): boolean {
  return FRAGMENT.test(fragment);
}

/** Stops as soon as the limit is passed, since a short link can unpack to a thousand times its length. */
async function readUpTo(stream: ReadableStream<Uint8Array<ArrayBuffer>>, limit: number): Promise<Blob | undefined> {
  const reader = stream.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= limit; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks);
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

/** `#v1=`, then in base64url the zlib stream of one line of JSON and the files' bytes. */
export async function writeLink({ name, text, files }: Shared): Promise<string> {
  const head = JSON.stringify({ name, text, files: files.map((file) => [file.name, file.blob.size]) });
  const whole = new Blob([head, "\n", ...files.map(({ blob }) => blob)]);
  const packed =
    whole.size <= LIMITS.caseBytes &&
    files.length <= MOST_FILES &&
    (await readUpTo(whole.stream().pipeThrough(new CompressionStream("deflate")), 0.75 * LIMITS.linkCharacters));
  if (!packed) throw new InputError("The case and its files are too large for a link. Send them as files.");
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("");
  return `#v${VERSION}=${btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(whole: Blob): Promise<Shared> {
  const bytes = new Uint8Array(await whole.arrayBuffer());
  let at = bytes.indexOf(NEWLINE) + 1;
  const { name, text, files } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  if (typeof name !== "string" || typeof text !== "string" || !Array.isArray(files)) throw damaged();
  if (files.length > MOST_FILES) throw damaged();
  const unpacked = files.map(([path, size]) => {
    if (typeof path !== "string" || !Number.isInteger(size) || size < 0) throw damaged();
    at += size;
    return { name: path, blob: whole.slice(at - size, at) };
  });
  if (at !== bytes.length) throw damaged();
  return { name: name.slice(0, 255), text, files: unpacked };
}

export async function readLink(fragment: string): Promise<Shared> {
  const [, version, body = ""] = FRAGMENT.exec(fragment) ?? [];
  if (version === undefined) throw damaged();
  if (Number(version) !== VERSION) {
    throw new InputError(`This link has format ${version}, and this workbench reads ${VERSION}. Use a newer galvafem.`);
  }
  const past = (limit: string): InputError =>
    new InputError(`This link is past the limit of ${limit}, and was not opened. Ask for the case as a file.`);
  if (body.length > LIMITS.linkCharacters) throw past(`${LIMITS.linkCharacters} characters`);
  try {
    const binary = atob(body.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    const whole = await readUpTo(packed.stream().pipeThrough(new DecompressionStream("deflate")), LIMITS.caseBytes);
    if (!whole) throw past(`${LIMITS.caseBytes / 2 ** 20} MiB when unpacked`);
    return await unpack(whole);
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}
