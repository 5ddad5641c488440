import assert from "node:assert/strict";
import { test } from "node:test";
import { renderPage } from "../src/panel/page";
import type { Result, Value } from "../src/panel/result";

const MODEL = "file:///models/my%20model.eprime";
const ASSETS = { origin: "https://media.test", style: "a.css", script: "a.js", nonce: "once" };

const line = (number: number) => ({
  start: { line: number, character: 2 },
  end: { line: number, character: 9 },
});
const upTo = (length: number) => Array.from({ length }, (_, i) => i + 1);

function render(fields: Partial<Result>) {
  return renderPage("solve", MODEL, { state: "done", summary: "Done", ...fields }, ASSETS);
}

function matrix(value: Value, ...indices: (number | boolean)[][]): string {
  return render({ solutions: [{ m: value }], indices: { m: indices } }).markup;
}

function matches(markup: string, pattern: RegExp): string[] {
  return [...markup.matchAll(pattern)].map((match) => (match[1] ?? "").replace(/<.*?>/g, ""));
}

function rows(markup: string): string[] {
  return [...markup.matchAll(/<tr>.*?<\/tr>/gs)].map(([row]) =>
    matches(row, /<t[hd]\b.*?>(.*?)<\/t[hd]>/gs).join("|"),
  );
}

test("a matrix is a grid under its own index values", () => {
  const markup = matrix(
    [
      [0, -1],
      [5, 6],
    ],
    [3, 7],
    [false, true],
  );
  assert.deepEqual(rows(markup), ["|false|true", "3|0|-1", "7|5|6"]);
});

test("a long vector wraps", () => {
  const shown = rows(
    matrix(
      upTo(12).map((i) => i === 12),
      upTo(12),
    ),
  );
  assert.deepEqual(shown.slice(2), ["11|12", "false|true"]);
});

test("further dimensions become labelled slices", () => {
  const markup = matrix([[[[1]], [[2]]]], [0], [4, 6], [1], [9]);
  assert.deepEqual(matches(markup, /<figcaption>(.*?)<\/figcaption>/g), [
    "m[0, 4, .., ..]",
    "m[0, 6, .., ..]",
  ]);
  assert.deepEqual(rows(markup), ["|9", "1|1", "|9", "1|2"]);
});

test("a big matrix is capped, and says so", () => {
  const markup = matrix(
    upTo(200).map(() => upTo(200)),
    upTo(200),
    upTo(200),
  );
  assert.equal(matches(markup, /<td>(\d+)/g).length, 5000);
  assert.match(markup, /Showing 5,000 of 40,000 values/);
});

test("scalars and empty matrices are shown", () => {
  const { markup } = render({
    solutions: [{ b: false, n: 0, m: [] }],
    indices: { b: [], n: [], m: [[]] },
  });
  assert.deepEqual(matches(markup, /"scalar">(.*?)<\/p>/g), ["b = false", "n = 0", "m = []"]);
});

test("solutions that are left out are counted", () => {
  const { markup } = render({ solutions: [{ n: 1 }, { n: 2 }], solutionCount: 1234 });
  assert.match(markup, /Solution 2.*Showing 2 of 1,234 solutions/);
});

test("a count keeps every digit, and stands once", () => {
  assert.equal(matches(render({ summary: "92 solutions", count: "92" }).markup, /(92)/g).length, 1);
  assert.match(render({ count: "18446744073709551617" }).markup, /18,446,744,073,709,551,617/);
});

test("bars are relative to the largest of their column, and a time-out has none", () => {
  const row = { auxiliaryVariables: 0, compileSeconds: 0.5, verdict: null };
  const { markup } = render({
    rows: [
      { ...row, name: "original", constraints: 40, solveSeconds: null },
      { ...row, name: "fixed", constraints: 10, solveSeconds: 2 },
    ],
  });
  assert.deepEqual(rows(markup).slice(1), [
    "original|40|0|0.500|timed out",
    "fixed|10|0|0.500|2.000",
  ]);
  assert.deepEqual(matches(markup, /width="(\d+)%"/g).map(Number), [100, 0, 100, 25, 0, 100, 100]);
});

test("a core and errors link to their places", () => {
  const instances = [{ text: "x[i] > 1", range: line(5), values: { i: 3 } }];
  const { markup, targets } = render({
    errors: [{ uri: "file:///p.param", range: line(0), message: "No `n`" }],
    core: [{ text: "forAll", range: line(4), instanceCount: 3, instances }],
  });
  assert.deepEqual(targets, [
    { uri: MODEL },
    { uri: "file:///p.param", range: line(0) },
    { uri: MODEL, range: line(4) },
    { uri: MODEL, range: line(5) },
  ]);
  assert.match(markup, /data-link="2">Line 5<.*i = 3.*and 2 more.*not shown to be minimal/s);
});

test("the literals of a formula's core link to their lines", () => {
  const report = "unsatisfiable\nMinimal core:\n  2:1: x != x\nSteps:\n  1. so `x = x`\n";
  const { markup, targets } = render({ status: "unsatisfiable", report });
  assert.deepEqual(matches(markup, /"step">(.*?)<\/p>/g), ["Line 2 x != x", "1. so x = x"]);
  assert.equal(targets[1]?.range?.start.line, 1);
});

test("no text of a result becomes markup", () => {
  const text = '<img src="x"> `<img>`';
  const range = line(0);
  const sizes = { constraints: 1, auxiliaryVariables: 1, compileSeconds: 1, solveSeconds: 1 };
  const { markup } = render({
    summary: text,
    parameterFile: `file:///${encodeURIComponent(text)}`,
    output: `file:///%${text}`,
    errors: [{ uri: text, range, message: text }],
    solutions: [{ [text]: 1 }],
    core: [{ text, range, instanceCount: 1, instances: [{ text, range, values: { [text]: 1 } }] }],
    report: `${text}\n  1:1: ${text}\n  ${text}`,
    rows: [{ ...sizes, name: text, verdict: text }],
    leftOut: { [text]: text },
  });
  assert.doesNotMatch(markup, /<img|"x"/);
  assert.match(markup, /&#60;img src=&#34;x&#34;&#62;/);
});

test("the page may load only its own style and script", () => {
  const policy = /Policy" content="(.*?)"/.exec(render({}).markup)?.[1]?.replaceAll("&#39;", "'");
  assert.match(
    policy ?? "",
    /^default-src 'none'; style-src https:\/\/media.test; script-src 'nonce-once';/,
  );
});

test("an answer of another form is reported", () => {
  const { title, markup } = renderPage("count", MODEL, null, ASSETS);
  assert.equal(title, "Count: my model.eprime");
  assert.match(markup, /unknown form/);
});
