"""A law is in force only for code that may meet an instance of its class."""

from consequent.frontend.project import analyze_text
from consequent.vcgen.collect import Collector

SOURCE = """
def sum(n: BigInt): BigInt = if (n <= 0) 0 else n + sum(n - 1)
trait Summer {
  def total(n: BigInt): BigInt
  @law def isTheSum(n: BigInt): Boolean = total(n) == sum(n)
}
case class Holder(summer: Summer)
def alone(n: BigInt): Boolean = { sum(n) >= 0 }.holds
def throughAField(h: Holder): Boolean = { h.summer.total(1) == 1 }.holds
"""


def test_sharing_a_recursive_function_with_a_law_does_not_bring_it_in():
    analysis, collector = analyze_text(SOURCE), Collector()
    collector.update(analysis.program, analysis.axioms)
    axioms = {
        it.name: collector.obligations(it.functions[0])[-1].axioms
        for it in analysis.declarations[-2:]
    }
    assert axioms == {"alone": (), "throughAField": ("Summer.isTheSum#law",)}
