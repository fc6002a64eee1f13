/** Without it, spreadsheets misread µ, Ω and ². */
export const BYTE_ORDER_MARK = "\uFEFF";

export function heading(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

function cell(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(cells: readonly (string | number | null | undefined)[]): string {
  return `${cells.map(cell).join(",")}\n`;
}
