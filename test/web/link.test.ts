import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LIMITS } from "../../base/limits.ts";
import { isLink, readLink, writeLink } from "../../web/link.ts";

const linkOf = (content) => `#v1=${deflateSync(content).toString("base64url")}`;

test("a link carries any text and any files unchanged", async () => {
  const anyText = fc.string({ unit: "binary", maxLength: 60 });
  const anyFiles = fc.array(fc.record({ name: anyText, bytes: fc.uint8Array() }), { maxLength: 3 });
  const property = fc.asyncProperty(anyText, anyText, anyFiles, async (name, text, files) => {
    const blobs = files.map((file) => ({ name: file.name, blob: new Blob([file.bytes]) }));
    const link = await writeLink({ name, text, files: blobs });
    expect(link).toMatch(/^#v1=[\w-]+$/);
    const read = await readLink(link);
    const back = read.files.map(async (file) => ({
      name: file.name,
      bytes: new Uint8Array(await file.blob.arrayBuffer()),
    }));
    expect({ ...read, files: await Promise.all(back) }).toEqual({ name, text, files });
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("the documented format opens, whoever wrote it", async () => {
  const { text, files } = await readLink(linkOf('{"name":"a.yaml","text":"title: µ","files":[["a.msh",3]]}\nabc'));
  expect([text, await files[0].blob.text()]).toEqual(["title: µ", "abc"]);
  expect([isLink("#v2=a"), isLink("#template=disk")]).toEqual([true, false]);
});

const good = linkOf('{"name":"a","text":"b","files":[]}\n');
test.each([
  ["cut short", good.slice(0, -6), /cut short/],
  ["not base64", "#v1=%%%", /damaged/],
  ["of a later format", good.replace("v1", "v2"), /format 2.*newer/],
  ["of the wrong shape", linkOf('{"name":"a","text":{},"files":[]}\n'), /damaged/],
  ["short of a file's bytes", linkOf('{"name":"a","text":"b","files":[["c",9]]}\nabc'), /damaged/],
  ["too long", `#v1=${"A".repeat(LIMITS.linkCharacters + 1)}`, /limit of 1000000 characters/],
  ["too large once unpacked", linkOf(new Uint8Array(LIMITS.caseBytes + 1)), /limit of 8 MiB/],
])("a link that is %s is refused", async (_, link, message) => {
  await expect(readLink(link)).rejects.toThrow(message);
});

test("no link is made that could not be opened", async () => {
  const files = [{ name: "big.msh", blob: new Blob([new Uint8Array(LIMITS.caseBytes)]) }];
  await expect(writeLink({ name: "a", text: "b", files })).rejects.toThrow(/too large for a link/);
});
