import type { TextTable } from "../engineering.ts";
import { escapeText, type Figure } from "../figures/svg.ts";

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 1280px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; margin-bottom: 0.2rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin-top: 2.2rem; border-bottom: 1px solid #8885; }
p { max-width: 60rem; }
pre { overflow-x: auto; padding: 0.8rem; background: #8881; font-size: 0.87rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 30rem), 1fr)); gap: 1.5rem 2rem; }
figure { margin: 0; break-inside: avoid; }
figure > svg { max-width: 100%; height: auto; }
figcaption { font-weight: 600; margin-bottom: 0.3rem; overflow-wrap: anywhere; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.8rem; text-align: right; white-space: nowrap; }
thead { border-bottom: 1px solid; }
tr > :first-child { text-align: left; padding-left: 0; }
.contents { columns: 28rem; padding-left: 0; list-style-position: inside; }
.warnings { border-left: 4px solid #d55e00; background: #d55e0018; padding: 0.6rem 0.8rem 0.6rem 2rem; }
`;

/** The page can run no script and ask for nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

export function paragraph(text: string): string {
  return `<p>${escapeText(text)}</p>`;
}

export function preformatted(text: string): string {
  const lines = text
    .trimEnd()
    .replaceAll("\t", "  ")
    .split(/\r\n|\r|\n/);
  return `<pre>${lines.map(escapeText).join("\n")}</pre>`;
}

export function warningList(warnings: readonly string[]): string {
  const items = warnings.map((warning) => `<li>${escapeText(warning)}</li>`).join("");
  return items && `<ul class="warnings">${items}</ul>`;
}

/** Columns with nothing in them are left out. */
export function htmlTable({ heading, rows }: TextTable): string {
  const used = [...heading.keys()].filter((column) => rows.some((row) => row[column]));
  const line = (tag: string, row: readonly string[]): string =>
    `<tr>${used.map((column) => `<${tag}>${escapeText(row[column] ?? "")}</${tag}>`).join("")}</tr>`;
  const body = rows.map((row) => line("td", row)).join("\n");
  return `<div class="table"><table><thead>${line("th", heading)}</thead><tbody>${body}</tbody></table></div>`;
}

export function gallery(figures: readonly Figure[]): string {
  const items = figures.map(({ title, svg }) => `<figure><figcaption>${escapeText(title)}</figcaption>${svg}</figure>`);
  return items.length > 0 ? `<div class="figures">\n${items.join("\n")}\n</div>` : "";
}

/** Nothing at all, if its parts are empty. */
export function section(title: string, ...parts: readonly string[]): string {
  const body = parts.filter(Boolean).join("\n");
  return body && `<section>\n<h2>${escapeText(title)}</h2>\n${body}\n</section>`;
}

/** A list of contents and then the sections, each a title with its parts. Empty sections are left out. */
export function withContents(sections: readonly (readonly [title: string, ...parts: string[]])[]): string[] {
  const filled = sections.filter(([, ...parts]) => parts.some(Boolean));
  const links = filled.map(([title], k) => `<li><a href="#section-${k + 1}">${escapeText(title)}</a></li>`);
  return [
    section("Contents", `<ol class="contents">\n${links.join("\n")}\n</ol>`),
    ...filled.map((parts, k) => `<div id="section-${k + 1}">${section(...parts)}</div>`),
  ];
}

export function page(title: string, parts: readonly string[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeText(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeText(title)}</h1>
${parts.filter(Boolean).join("\n")}
</body>
</html>
`;
}
