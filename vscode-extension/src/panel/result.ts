/** The results of the server's commands, as docs/protocol.md describes them. */

export type Kind = "solve" | "count" | "explain" | "compare";

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Scalar = number | boolean;
export type Value = Scalar | Value[];
/** The index values of each dimension of a matrix. */
export type Indices = Scalar[][];

export interface Instance {
  text: string;
  range: Range;
  values: Record<string, Value>;
}

export interface Conflict {
  text: string;
  range: Range;
  instanceCount: number;
  instances: Instance[];
}

export interface Row {
  name: string;
  constraints: number;
  auxiliaryVariables: number;
  compileSeconds: number;
  solveSeconds: number | null;
  verdict: string | null;
}

export interface Result {
  state: "done" | "failed" | "cancelled";
  summary: string;
  parameterFile?: string | null;
  errors?: { uri: string; range: Range; message: string }[];
  output?: string | null;
  status?: string;
  solutionCount?: number;
  solutions?: Record<string, Value>[];
  indices?: Record<string, Indices>;
  core?: Conflict[];
  coreMinimal?: boolean;
  report?: string;
  count?: string;
  method?: string;
  rows?: Row[];
  leftOut?: Record<string, string>;
}

export function isResult(value: unknown): value is Result {
  const { state, summary } = Object(value) as Partial<Result>;
  return typeof state === "string" && typeof summary === "string";
}
