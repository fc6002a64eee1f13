import type { Block } from "./protocol.ts";

type Child = Node | string | false | undefined;

/** Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function button(label: string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}): HTMLElement {
  return make("button", { type: "button", onclick, ...properties }, label);
}

export function table(heading: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const row = (tag: "th" | "td", cells: readonly Child[]): HTMLElement =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const body = make("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return make("table", {}, make("thead", {}, row("th", heading)), body);
}

export function showBlocks(parent: HTMLElement, blocks: readonly Block[]): void {
  const show = (block: Block): HTMLElement =>
    typeof block === "string"
      ? make("p", { className: "hint" }, block)
      : make("div", { className: "table", tabIndex: 0 }, table(block.heading, block.rows));
  parent.replaceChildren(...blocks.map(show));
}

export function showWarnings(parent: HTMLElement, warnings: readonly string[]): void {
  parent.replaceChildren(...warnings.map((warning) => make("p", { className: "warning" }, warning)));
}

/** Shows a message in an element, or hides the element. */
export function say(element: HTMLElement, message: string | undefined): void {
  element.hidden = message === undefined;
  if (element.textContent !== (message ?? "")) element.textContent = message ?? "";
}

/** A message that stays at the top of the page until it is dismissed. */
export function notify(message: string | undefined): void {
  byId("notice").hidden = message === undefined;
  byId("notice-text").textContent = message ?? "";
}

export function save(name: string, content: Blob | string, type = "text/plain"): void {
  const href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type }) : content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function uniqueId(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
