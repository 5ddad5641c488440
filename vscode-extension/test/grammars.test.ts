import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../package.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
  ),
  loadGrammar: async (scope) => {
    const file = manifest.contributes.grammars.find((each) => each.scopeName === scope)?.path;
    return file ? parseRawGrammar(readFileSync(file, "utf8"), file) : null;
  },
});

/** The tokens of a line that have a scope, separated by spaces. */
async function marked(language: string, line: string, scope: string): Promise<string> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  return grammar
    .tokenizeLine(line, null)
    .tokens.filter((token) => token.scopes.at(-1)?.startsWith(scope))
    .map((token) => line.slice(token.startIndex, token.endIndex))
    .join(" ");
}

const CASES: Record<string, [line: string, scope: string, tokens: string][]> = {
  "essence-prime": [
    ["language ESSENCE' 1.0", "support.constant", "ESSENCE'"],
    ["find x : bool $ find y", "comment", "$ find y"],
    ["find m : matrix indexed by [D] of int(1..9)", "keyword.other", "find indexed by of"],
    ["find m : matrix indexed by [D] of int(1..9)", "storage.type", "matrix int"],
    ["letting D be domain int(1..n2)", "keyword.other", "letting be domain"],
    ["letting D be domain int(1..n2)", "constant.numeric", "1"],
    ["find of, be, domain, count, finder : bool", "variable", "of be domain count finder"],
    ["heuristic sdf", "support.constant", "sdf"],
    ["forAll i : D . sum(m) = sum j : D . j", "keyword.control", "forAll sum"],
    ["allDiff(m) /\\ sum(m) = count + f(x)", "support.function", "allDiff sum"],
    ["a <-> b \\/ m <=lex n /\\ x != 2 ** y", "keyword.operator", "<-> \\/ <=lex /\\ != **"],
    ["x<lexi", "variable", "x i"],
  ],
  "essence-prime-param": [["letting b = [true, 10]", "constant", "true 10"]],
  "essence-prime-solution": [["letting x be 3", "keyword", "letting be"]],
  "inseam-lists": [
    ["car(x) = cdr; !atom(f(y))", "support.function", "car atom"],
    ["carry(x) ≠ é(y)", "entity.name.function", "carry é"],
    ["x ≠ y ∧ ¬P(x) /\\ a != b", "keyword.operator", "≠ ∧ ¬ /\\ !="],
    ["x = y; # car(x)", "comment", "# car(x)"],
  ],
};

for (const [language, cases] of Object.entries(CASES)) {
  for (const [line, scope, tokens] of cases) {
    test(`${language}: ${scope} in ${line}`, async () => {
      assert.equal(await marked(language, line, scope), tokens);
    });
  }
}
