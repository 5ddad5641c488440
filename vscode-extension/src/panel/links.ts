import { type Content, type Html, html } from "./html";
import type { Range } from "./result";

export interface Target {
  uri: string;
  range?: Range;
}

/** A page knows a link only by its number, so it can open nothing that its result did not name. */
export class Links {
  readonly targets: Target[] = [];

  to(target: Target, label: Content): Html {
    return html`<a href="#" data-link="${this.targets.push(target) - 1}">${label}</a>`;
  }

  toFile(uri: string): Html {
    return this.to({ uri }, fileName(uri));
  }
}

export function fileName(uri: string): string {
  const name = uri.slice(uri.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
