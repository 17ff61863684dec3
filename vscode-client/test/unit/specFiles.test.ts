import { expect, test } from "vitest";
import { mayBeSpecFile } from "../../src/specFiles";

test.each([
  "import stainless.lang._",
  "object A {\n  import leon.lang.*\n}",
  "import _root_.consequent._",
  "import scala.annotation._,stainless.lang._",
  "import\n  consequent ._",
])("%j starts the server", (text) => {
  expect(mayBeSpecFile("/A.scala", text)).toBe(true);
});

test.each([
  "",
  'import scala.util.Try\nval steel = "stainless"',
  "import napoleon.war._",
  "import org.leon.util._",
  "val x = consequent.size",
])("%j does not", (text) => {
  expect(mayBeSpecFile("/A.scala", text)).toBe(false);
});

test("the name alone is enough", () => {
  expect(mayBeSpecFile("/lists.spec.scala", "")).toBe(true);
  expect(mayBeSpecFile("/ListSpec.scala", "")).toBe(false);
});
