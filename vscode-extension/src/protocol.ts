// The parts of docs/protocol.md that are used outside the results panel.

export const MODEL = "essence-prime";
export const PARAMETERS = "essence-prime-param";
export const LISTS = "inseam-lists";

export interface Status {
  uri: string;
  parameterFile: string | null;
  state: "idle" | "running" | "done" | "failed" | "cancelled";
  summary: string;
}

export interface Result {
  state: "done" | "failed" | "cancelled";
  summary: string;
  output?: string;
}

export interface ParameterFiles {
  current: string | null;
  candidates: string[];
}
