import { type Content, html, prose } from "./html";
import type { Links } from "./links";
import type { Result } from "./result";

const CORE_LITERAL = /^ {2}(\d+):\d+: (.*)$/;

/** The report on a list formula is text: its verdict, then headings with indented lines. */
export function formulaReport({ report, status }: Result, uri: string, links: Links): Content {
  const lines = report?.split("\n").filter((line) => line && line !== status);
  return lines?.map((text) => {
    if (!text.startsWith(" ")) return html`<h2>${text.replace(/:$/, "")}</h2>`;
    const [, line, literal] = CORE_LITERAL.exec(text) ?? [];
    if (!line) return html`<p class="step">${prose(text.trim())}</p>`;
    const start = { line: Number(line) - 1, character: 0 };
    const place = links.to({ uri, range: { start, end: start } }, `Line ${line}`);
    return html`<p class="step">${place} <code>${literal}</code></p>`;
  });
}
