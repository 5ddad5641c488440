// The editor's settings in the shape of inseam.toml. Each defaults to null or to an empty value,
// which is not sent, so that the file decides whatever the user has not set.

const KEYS = [
  "select",
  "ignore",
  "invariants",
  "target",
  "solver",
  "cse",
  "order",
  "compileOnSave",
  "countOnSave",
];
const LIMITS = ["seconds", "megabytes", "countOnSaveSeconds", "iterations", "terms"];

type Read = (key: string) => unknown;

export function serverSettings(read: Read): Record<string, unknown> {
  const limits = chosen(LIMITS, (key) => read(`limits.${key}`));
  return { ...chosen(KEYS, read), ...(isSet(limits) && { limits }) };
}

function chosen(keys: readonly string[], read: Read): Record<string, unknown> {
  const entries = keys.map((key) => [hyphenated(key), read(key)] as const);
  return Object.fromEntries(entries.filter(([, value]) => isSet(value)));
}

function hyphenated(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function isSet(value: unknown): boolean {
  return typeof value === "object" ? Object.keys(value ?? {}).length > 0 : value !== undefined;
}
