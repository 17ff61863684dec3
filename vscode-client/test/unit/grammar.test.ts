import { readFileSync } from "node:fs";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { assert, expect, test } from "vitest";

const GRAMMAR = "syntaxes/scala.tmLanguage.json";

await loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const grammar = await new Registry({
  onigLib: Promise.resolve({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  }),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
}).loadGrammar("source.scala");

/** The innermost scope of the token between « and », which must be on the last line. */
function scopeOfMarked(marked: string): string | undefined {
  assert(grammar);
  const lines = marked.split("\n");
  const last = lines.pop() ?? "";
  const state = lines.reduce((stack, line) => grammar.tokenizeLine(line, stack).ruleStack, INITIAL);
  const { tokens } = grammar.tokenizeLine(last.replace(/[«»]/g, ""), state);
  const [start, end] = [last.indexOf("«"), last.indexOf("»") - 1];
  const token = tokens.find((each) => each.startIndex <= start && end <= each.endIndex);
  return token?.scopes.at(-1)?.replace(/\.scala$/, "");
}

test.each([
  ["def «drop»[T](n: BigInt)", "entity.name.function"],
  ["def «++»(that: Tree)", "entity.name.function"],
  ["def «unary_!» : Boolean", "entity.name.function"],
  ["def «größe» = 1", "entity.name.function"],
  ["def f(n: «BigInt»)", "entity.name.type"],
  ["«case» class Leaf()", "storage.modifier"],
  ["«case» Nil() => 0", "keyword.control"],
  ["}.«ensuring»(res => true)", "keyword.other.contract"],
  ["«forall»((x: BigInt) => p(x))", "keyword.other.contract"],
  ["xs.«forall»(p)", "entity.name.function"],
  ["«@axiom» def p = true", "storage.type.annotation"],
  ["a «==>» b", "keyword.operator"],
  ["def f: Int = «???»", "constant.language"],
  ["val n = «0xFF»", "constant.numeric"],
  ["val n = «1_000L»", "constant.numeric"],
  ["val «x1» = 0", "meta.name"],
  ["pair.«_1»", "meta.name"],
  ["val «iffy» = 0", "meta.name"],
  ["val «`match`» = 0", "meta.name"],
  ["val «end» = 0", "meta.name"],
  ["«end» Lists", "keyword.control"],
  ["a +«// if»", "comment.line.double-slash"],
  ["/* a /* b */\n«val» */", "comment.block"],
  ["/* a /* b */ */ «val» x", "storage.type"],
  ["f('\"', «1»)", "constant.numeric"],
  ["f('\\'', «1»)", "constant.numeric"],
  ['"a \\" «// b»"', "string.quoted.double"],
  ['"unfinished\n«val» x', "storage.type"],
  ['"""a "\n«val»"""', "string.quoted.triple"],
  ['s"${ { «1» } + 2 } b"', "constant.numeric"],
  ['s"${ { 1 } + 2 } «b»"', "string.quoted.double.interpolated"],
])("%j is %s", (marked, scope) => {
  expect(scopeOfMarked(marked)).toBe(scope);
});
