// @ts-check
// Summaries of measurements, and how they are written.

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Three significant digits. @param {number} value */
export const round = (value) => value.toLocaleString("en-GB", { maximumSignificantDigits: 3 });

/** @param {number} count */
export const whole = (count) => count.toLocaleString("en-GB", { maximumFractionDigits: 0 });

/** A Markdown table, or nothing if there are no rows. @param {string[]} heads @param {string[][]} rows */
export function table(heads, rows) {
  const lines = [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`);
  return rows.length > 0 ? `\n${lines.join("")}` : "";
}
