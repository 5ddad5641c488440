/** Turns a command's result into a page. Nothing here needs VS Code. */

import { comparison } from "./comparison";
import { core } from "./core";
import { formulaReport } from "./formula";
import { type Content, grouped, html, note, prose } from "./html";
import { fileName, Links, type Target } from "./links";
import { isResult, type Kind, type Result } from "./result";
import { solutions } from "./solutions";

export interface Assets {
  /** The only origin that the page may load from. */
  origin: string;
  style: string;
  script: string;
  nonce: string;
}

export interface Page {
  title: string;
  markup: string;
  targets: Target[];
}

const TITLES: Record<Kind, string> = {
  solve: "Solve",
  count: "Count",
  explain: "Explain",
  compare: "Compare",
};

const METHODS = new Map([
  ["sdd", "Counted exactly, with a sentential decision diagram."],
  ["cp-sat", "Counted exactly, by enumeration with CP-SAT."],
]);

const UNREADABLE: Result = {
  state: "failed",
  summary: "The server's answer has an unknown form. Update Inseam and this extension.",
};

export function renderPage(kind: Kind, uri: string, answer: unknown, assets: Assets): Page {
  const links = new Links();
  const title = `${TITLES[kind]}: ${fileName(uri)}`;
  const { origin, style, script, nonce } = assets;
  const policy = `default-src 'none'; style-src ${origin}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  const { markup } = html`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
<link rel="stylesheet" href="${style}">
</head>
<body>
<main>${body(isResult(answer) ? answer : UNREADABLE, uri, links)}</main>
<script nonce="${nonce}" src="${script}"></script>
</body>
</html>`;
  return { title, markup, targets: links.targets };
}

function body(result: Result, uri: string, links: Links): Content {
  const { state, summary, parameterFile, output } = result;
  return [
    html`<h1 class="${state}">${prose(summary)}</h1>`,
    note([links.toFile(uri), parameterFile && [" with ", links.toFile(parameterFile)]]),
    errors(result, links),
    count(result),
    solutions(result),
    core(result, uri, links),
    formulaReport(result, uri, links),
    comparison(result),
    output && note(["As text: ", links.toFile(output)]),
  ];
}

function errors({ errors = [] }: Result, links: Links): Content {
  const items = errors.map(({ uri, range, message }) => {
    const place = links.to({ uri, range }, `${fileName(uri)}, line ${range.start.line + 1}`);
    return html`<li>${place}<p>${prose(message)}</p></li>`;
  });
  return items.length > 0 && html`<ul class="findings">${items}</ul>`;
}

function count({ count, method = "", summary }: Result): Content {
  if (!count) return null;
  const digits = grouped(BigInt(count));
  // The summary has a small count in full, but rounds a large one.
  const rounded = count.length > 1 && !summary.includes(digits);
  return [rounded && html`<p class="count">${digits}</p>`, note(METHODS.get(method))];
}
