import { expect, test } from "vitest";
import { decodeText } from "../../io/formats/encoding.ts";

// Detectors that go by the statistics of languages misread headers as short as these.
test.each(["E (V),i (µA/cm²)\n0.1,2\n0.2,3\n", "time (s),T (°C),I (µA)\n0,25,1\n"])("%j in any encoding", (text) => {
  const unicode = ["", "\uFEFF"].flatMap((mark) => [
    Buffer.from(mark + text),
    Buffer.from(mark + text, "utf16le"),
    Buffer.from(mark + text, "utf16le").swap16(),
  ]);
  for (const bytes of [...unicode, Buffer.from(text, "latin1")]) expect(decodeText(bytes).text).toBe(text);
});
