import { byId, say } from "./dom.ts";
import { runOnce } from "./engine.ts";
import { writeLink } from "./link.ts";
import { missingFrom, namedAmong } from "./paths.ts";
import type { Work } from "./protocol.ts";

export async function copyLink(): Promise<void> {
  const { value } = byId<HTMLInputElement>("link");
  try {
    await navigator.clipboard.writeText(value);
    byId("share-status").textContent = `Copied (${value.length} characters).`;
  } catch {
    byId("share-status").textContent = "Select the link and copy it.";
  }
}

/** Shows a link that holds the case and the files that it names. */
export async function share(work: Work): Promise<void> {
  const needs = await runOnce("needs", work.text);
  const fragment = await writeLink({ ...work, files: namedAmong(work.files, needs) });
  const missing = missingFrom(work.files, needs).join(", ");
  const warning = `This link lacks ${missing}, so its case cannot be solved. Drop what is missing on the page, and share again.`;
  say(byId("share-missing"), missing ? warning : undefined);
  const box = byId<HTMLInputElement>("link");
  box.value = location.origin + location.pathname + fragment;
  byId("share-local").hidden = !["localhost", "127.0.0.1"].includes(location.hostname);
  byId<HTMLDialogElement>("sharing").showModal();
  box.select();
  await copyLink();
}
