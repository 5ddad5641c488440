// VS Code finds markup in labels and notifications. Users' text must stay text there.

export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

export function causeOf(error: unknown): string {
  return withoutLinks(error instanceof Error ? error.message : String(error));
}
