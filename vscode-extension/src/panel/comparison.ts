import { type Content, grouped, type Html, html, prose } from "./html";
import type { Result, Row } from "./result";

interface Column {
  title: string;
  measure: (row: Row) => number | null;
  format: (value: number) => string;
}

const seconds = (value: number): string => value.toFixed(3);

const COLUMNS: Column[] = [
  { title: "Constraints", measure: (row) => row.constraints, format: grouped },
  { title: "Auxiliary variables", measure: (row) => row.auxiliaryVariables, format: grouped },
  { title: "Compile (s)", measure: (row) => row.compileSeconds, format: seconds },
  { title: "Solve (s)", measure: (row) => row.solveSeconds, format: seconds },
];

const TONES = new Map([
  ["faster", "gain"],
  ["finished, unlike the original", "gain"],
  ["slower", "loss"],
  ["timed out", "loss"],
]);

export function comparison({ rows, leftOut = {} }: Result): Content {
  if (!rows) return null;
  const head = COLUMNS.map(({ title }) => html`<th scope="col">${title}</th>`);
  const body = rows.map(
    (row) =>
      html`<tr>${variant(row)}${COLUMNS.map((column) => measurement(column, row, rows))}</tr>`,
  );
  const reasons = Object.entries(leftOut).map(
    ([name, reason]) => html`<dt>${name}</dt><dd>${prose(reason)}</dd>`,
  );
  return [
    html`<div class="scroll"><table class="comparison"><tr><th scope="col">Variant</th>${head}</tr>${body}</table></div>`,
    reasons.length > 0 && html`<h2>Left out</h2><dl>${reasons}</dl>`,
  ];
}

function variant({ name, verdict }: Row): Html {
  const remark = verdict && html`<small class="${TONES.get(verdict)}">${verdict}</small>`;
  return html`<th scope="row">${name}${remark}</th>`;
}

/** The bar is SVG because the page's policy forbids inline styles. */
function measurement({ measure, format }: Column, row: Row, rows: Row[]): Html {
  const value = measure(row);
  if (value === null) return html`<td class="loss">timed out</td>`;
  const largest = Math.max(...rows.map((each) => measure(each) ?? 0));
  const percent = largest && Math.round((100 * value) / largest);
  return html`<td>${format(value)}<svg class="bar" aria-hidden="true"><rect width="${percent}%" height="100%"/></svg></td>`;
}
