import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { browserPath, lacks, launch } from "./harness.ts";

/** This only guards against a hang on a busy machine. Every wait is for a condition. */
export const SLOW = { timeout: 90_000 };

export const noChromium = lacks("chromium", browserPath);

/**
 * Starts Chromium for the tests of a group, and gives them a way to visit an address. A page has storage of its own,
 * unless it is another tab `beside` one. It may log no error, and ask for nothing but its own files.
 */
export function useChromium() {
  let browser: Awaited<ReturnType<typeof launch>>;
  const troubles = [];

  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(troubles.splice(0)).toEqual([]);
  });

  return async function visit(url, { width = 1400, height = 1000, beside = undefined, ...options } = {}) {
    const context = beside?.context() ?? (await browser.newContext({ viewport: { width, height }, ...options }));
    const page = await context.newPage();
    page.setDefaultTimeout(SLOW.timeout);
    const home = url.startsWith("file:") ? url : new URL(url).origin;
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("dialog", (dialog) => {
      if (dialog.type() === "beforeunload") return dialog.accept();
      troubles.push(dialog.message());
      return dialog.dismiss();
    });
    page.on("request", (each) => each.url().replace("blob:", "").startsWith(home) || troubles.push(each.url()));
    await page.goto(url);
    return page;
  };
}

export const shows = (page, selector, text) =>
  page.locator(selector).filter({ hasText: text, visible: true }).first().waitFor();
export const solved = (page) => page.waitForSelector("#answer[data-state=solved]");
export const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
export const caseText = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** Waits until an answer with this text is shown as the current one. */
export const answers = (page, text) => shows(page, "#answer[data-state=solved] #headline", text);

export async function typeAtEnd(page, text) {
  await page.locator(".cm-content").press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export async function download(page, folder, kind) {
  await page.getByRole("button", { name: "Download", exact: true }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${kind}`)]);
  const path = join(folder, saved.suggestedFilename());
  await saved.saveAs(path);
  return path;
}

export async function share(page) {
  await page.click("#share");
  await page.waitForSelector("#sharing[open]");
  const link = await page.inputValue("#link");
  await page.keyboard.press("Escape");
  return link;
}
