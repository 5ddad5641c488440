/** Markup that is safe to show. Text gets into it only through `html`, which escapes it. */
class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type { Html };

/** `false`, `null` and `undefined` stand for nothing, so that `condition && part` works. */
export type Content = Html | string | number | false | null | undefined | Content[];

export function html(literals: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(literals.map((literal, i) => literal + markup(contents[i])).join(""));
}

function markup(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markup).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function note(content: Content): Html {
  return html`<p class="note">${content}</p>`;
}

export function grouped(number: number | bigint): string {
  return number.toLocaleString("en-US");
}

/** The server puts model text between backticks. */
export function prose(text: string): Content {
  return text.split(/`([^`\n]+)`/).map((part, i) => (i % 2 ? html`<code>${part}</code>` : part));
}
