import { type Content, grouped, type Html, html, note } from "./html";
import type { Indices, Result, Scalar, Value } from "./result";

const MOST_ROWS = 100;
const MOST_COLUMNS = 50;
/** For one `find`; and for the page, after which no further solution is begun. */
const MOST_CELLS = 10_000;
/** A long vector is wrapped, since a panel beside the editor is narrow. */
const VECTOR_WIDTH = 10;

export function solutions({ solutions = [], indices = {}, solutionCount }: Result): Content {
  const cells = Object.values(indices).reduce((sum, each) => sum + cellCount(each), 0);
  const shown = solutions.slice(0, Math.max(1, Math.floor(MOST_CELLS / Math.max(1, cells))));
  // An optimisation counts the worse solutions on its way too, so a lone one gets no number.
  const numbered = solutions.length > 1;
  const total = solutionCount ?? solutions.length;
  return [
    shown.map(
      (solution, i) =>
        html`<section>${numbered && html`<h2>Solution ${i + 1}</h2>`}${finds(solution, indices)}</section>`,
    ),
    numbered &&
      shown.length < total &&
      note(`Showing ${grouped(shown.length)} of ${grouped(total)} solutions.`),
  ];
}

function cellCount(indices: Indices): number {
  return indices.reduce((product, index) => product * index.length, 1);
}

function finds(solution: Record<string, Value>, indices: Record<string, Indices>): Content {
  return Object.entries(solution).map(([name, value]) =>
    Array.isArray(value)
      ? matrix(name, value, indices[name] ?? [])
      : html`<p class="scalar"><var>${name}</var> = ${String(value)}</p>`,
  );
}

function matrix(name: string, value: Value[], indices: Indices): Content {
  const total = cellCount(indices);
  if (total === 0) return html`<p class="scalar"><var>${name}</var> = []</p>`;
  const figures: Html[] = [];
  let shown = 0;
  for (const [prefix, slice] of slices(value, indices, [])) {
    const [first = [], second] = indices.slice(prefix.length);
    const grid = second ? plane(slice, first, second) : vector(slice, first);
    if (shown + grid.cells > MOST_CELLS) break;
    shown += grid.cells;
    const subscript = prefix.length > 0 && `[${prefix.join(", ")}, .., ..]`;
    figures.push(
      html`<figure><figcaption><var>${name}</var>${subscript}</figcaption><div class="scroll">${grid.table}</div></figure>`,
    );
  }
  return [figures, shown < total && note(`Showing ${grouped(shown)} of ${grouped(total)} values.`)];
}

/** Fixes the leading indices until at most two dimensions are left. */
function* slices(
  value: Value[],
  indices: Indices,
  prefix: Scalar[],
): Generator<[Scalar[], Value[]]> {
  if (indices.length - prefix.length <= 2) {
    yield [prefix, value];
    return;
  }
  for (const [i, label] of (indices[prefix.length] ?? []).entries()) {
    yield* slices(value[i] as Value[], indices, [...prefix, label]);
  }
}

interface Grid {
  table: Html;
  cells: number;
}

function vector(values: Value[], labels: Scalar[]): Grid {
  const cells = Math.min(values.length, MOST_ROWS * VECTOR_WIDTH);
  const rows: Html[] = [];
  for (let start = 0; start < cells; start += VECTOR_WIDTH) {
    const end = start + VECTOR_WIDTH;
    rows.push(html`<tr>${labels.slice(start, end).map(columnLabel)}</tr>`);
    rows.push(html`<tr>${values.slice(start, end).map(cell)}</tr>`);
  }
  return { table: html`<table class="grid">${rows}</table>`, cells };
}

function plane(values: Value[], rowLabels: Scalar[], columnLabels: Scalar[]): Grid {
  const columns = columnLabels.slice(0, MOST_COLUMNS);
  const rows = rowLabels.slice(0, MOST_ROWS).map((label, i) => {
    const cells = (values[i] as Value[]).slice(0, MOST_COLUMNS).map(cell);
    return html`<tr><th scope="row">${String(label)}</th>${cells}</tr>`;
  });
  const head = html`<tr><th></th>${columns.map(columnLabel)}</tr>`;
  return {
    table: html`<table class="grid">${head}${rows}</table>`,
    cells: rows.length * columns.length,
  };
}

function columnLabel(label: Scalar): Html {
  return html`<th scope="col">${String(label)}</th>`;
}

function cell(value: Value): Html {
  return html`<td${typeof value === "boolean" && html` class="${String(value)}"`}>${String(value)}</td>`;
}
