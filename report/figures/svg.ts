import { printable } from "../table.ts";

/** A picture of part of a result. Its ink is `currentColor`, so it suits light and dark pages and prints in black. */
export interface Figure {
  /** Unique among one result's figures, and safe as a file name. */
  readonly name: string;
  /** Plain text, for a caption. */
  readonly title: string;
  readonly svg: string;
  /** Of the SVG's view box. */
  readonly width: number;
  readonly height: number;
  /** Plain text that gives the values at a point of the view box, or null where there are none. */
  valueAt(px: number, py: number): string | null;
}

const FONT_SIZE = 13;

/** After Okabe and Ito: told apart with colour-blindness, and seen on white and on black. */
const COLOURS = ["#0a7bc0", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6bd1", "#8a8a8a"];

export function colourOf(index: number): string {
  return COLOURS[index % COLOURS.length];
}

/** Any text as the content of an element or an attribute, in XML or HTML. */
export function escapeText(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An SVG with a description, which is not drawn. */
export function described(svg: string, description: string): string {
  const lines = description.split(/\r\n|\r|\n/).map(escapeText);
  return svg.replace(">", () => `>\n<desc>${lines.join("\n")}</desc>`);
}

/** A coordinate, to a tenth of a pixel. */
export function px(value: number): number {
  return Math.round(10 * value) / 10;
}

/** About how wide some text is drawn. */
export function widthOf(content: string): number {
  return 0.58 * FONT_SIZE * content.length;
}

export function shortened(content: string, most = 28): string {
  const characters = [...content];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : content;
}

export type Anchor = "start" | "middle" | "end";

/** `markup` is escaped already, and centred on y. */
export function markupAt(x: number, y: number, markup: string, anchor: Anchor = "middle", attributes = ""): string {
  return `<text x="${px(x)}" y="${px(y + 0.35 * FONT_SIZE)}" text-anchor="${anchor}"${attributes}>${markup}</text>`;
}

export function text(x: number, y: number, content: string, anchor: Anchor = "middle", attributes = ""): string {
  return markupAt(x, y, escapeText(content), anchor, attributes);
}

export function uprightText(x: number, y: number, content: string): string {
  return text(x, y, content, "middle", ` transform="rotate(-90 ${px(x)} ${px(y)})"`);
}

export function stroke(path: string, colour = "currentColor", width = 1, attributes = ""): string {
  return path && `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${width}"${attributes}/>`;
}

export function rectangle(x: number, y: number, width: number, height: number, attributes: string): string {
  return `<rect x="${px(x)}" y="${px(y)}" width="${px(width)}" height="${px(height)}" ${attributes}/>`;
}

/** Path data through pixels (x and y in turn), less those that do not bend it visibly. It breaks at a NaN. */
export function pathThrough(pixels: ArrayLike<number>, closed = false): string {
  let path = "";
  let lastX = Number.NaN;
  let lastY = Number.NaN;
  // A bound on how far the points left out since the last one kept lie from the line.
  let strayed = 0;
  for (let k = 0; k < pixels.length; k += 2) {
    const x = pixels[k];
    const y = pixels[k + 1];
    if (!Number.isFinite(x + y)) {
      lastX = Number.NaN;
      continue;
    }
    if (k + 2 < pixels.length) {
      const dx = pixels[k + 2] - lastX;
      const dy = pixels[k + 3] - lastY;
      const s = Math.max(0, Math.min(1, ((x - lastX) * dx + (y - lastY) * dy) / (dx * dx + dy * dy + 1e-12)));
      strayed += Math.sqrt((x - lastX - s * dx) ** 2 + (y - lastY - s * dy) ** 2);
      if (strayed < 0.25) continue;
    }
    path += `${Number.isNaN(lastX) ? "M" : " "}${px(x)} ${px(y)}`;
    lastX = x;
    lastY = y;
    strayed = 0;
  }
  return path && closed ? `${path}Z` : path;
}

export function figure(about: Omit<Figure, "svg">, parts: readonly string[]): Figure {
  const [width, height] = [Math.ceil(about.width), Math.ceil(about.height)];
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}"`,
    ` role="img" aria-label="${escapeText(about.title)}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif"`,
    ` font-size="${FONT_SIZE}" fill="currentColor" stroke-linejoin="round">\n`,
    parts.filter(Boolean).join("\n"),
    "\n</svg>",
  ].join("");
  return { name: about.name, title: about.title, valueAt: about.valueAt, width, height, svg };
}

/** The size in pixels of the picture of a case that has no mesh to draw, and the margin kept for its labels. */
export const SKETCH = { width: 420, height: 300, margin: 34 };

/** The attribute that fills a shape with the k-th colour. */
export function filledWith(k: number): string {
  return ` fill="${colourOf(k)}"`;
}
