import { type Content, grouped, type Html, html, note } from "./html";
import type { Links } from "./links";
import type { Conflict, Instance, Result } from "./result";

export function core({ core = [], coreMinimal }: Result, uri: string, links: Links): Content {
  if (core.length === 0) return null;
  return [
    html`<ul class="findings core">${core.map((each) => conflict(each, uri, links))}</ul>`,
    note(
      coreMinimal
        ? "The core is minimal: without any one of these, the rest can hold."
        : "The core was not shown to be minimal: it may hold more than the conflict needs.",
    ),
  ];
}

function conflict(
  { text, range, instances, instanceCount }: Conflict,
  uri: string,
  links: Links,
): Html {
  const place = links.to({ uri, range }, `Line ${range.start.line + 1}`);
  const parts = instances
    .filter((part) => part.text !== text || bindings(part))
    .map((part) => {
      const link = links.to({ uri, range: part.range }, html`<code>${part.text}</code>`);
      return html`<li>${link}${bindings(part) && html` with <code>${bindings(part)}</code>`}</li>`;
    });
  const hidden = instanceCount - instances.length;
  if (hidden > 0) parts.push(html`<li>and ${grouped(hidden)} more</li>`);
  return html`<li>${place}<pre>${text}</pre>${parts.length > 0 && html`<ul>${parts}</ul>`}</li>`;
}

function bindings({ values }: Instance): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${JSON.stringify(value)}`)
    .join(", ");
}
