from tests.workspace.bench import spec

GOOD = "  def good(x: BigInt) = { x + 1 > x }.holds"
SECOND = """\
  def second(xs: List[BigInt], unused: Boolean): BigInt = {
    require(xs.nonEmpty)
    xs.tail.head
  }"""
ILL_TYPED = "  def illTyped(x: BigInt): Boolean = x"
FLOATING = "  def floating(x: BigInt): BigInt = { val y = 1.5; x }"
WRAPS = "  def wraps(x: Int): Int = x + 1"
LOOPS = "  def loops(x: BigInt): BigInt = loops(x)"
VACUOUS = "  def vacuous(x: BigInt) = { require(x != x); x > 0 }.holds"

MIXED = spec(GOOD, SECOND, ILL_TYPED, VACUOUS)

# Text that means something to a terminal, to XML, to a workflow command or to SARIF.
AWKWARD = spec(
    '  def awkward(s: String) = { /* \x1b[2J\u202e */ s != "<&>%0A\\n::error::{0}[a](1)é" }.holds'
)
