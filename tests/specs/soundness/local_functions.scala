// A local function refutes its declaration only in a run of that declaration.
import stainless.lang._
import stainless.collection._

object LocalFunctions {
  // expect: weak
  def neverAtZero(n: BigInt): BigInt = { def share(k: BigInt) = 10 / k; share(2) }

  // expect: weak
  def guardedAtTheCall(n: BigInt): BigInt = { def share = 10 / n; if (n > 0) share else 0 }

  // expect: weak
  def positive: BigInt = { def same(k: BigInt) = { k }.ensuring(_ > 0); same(2) }

  // expect: weak
  def countsDown: BigInt = {
    def down(k: BigInt): BigInt = { decreases(k); if (k == 0) k else down(k - 1) }
    down(3)
  }

  // expect: proved
  def required: BigInt = { def share(k: BigInt) = { require(k != 0); 10 / k }; share(2) }

  // Only the solver finds this input, through two calls.
  // expect: refuted
  def rareInput(n: BigInt): BigInt = {
    def share(k: BigInt) = 10 / k
    def shifted(k: BigInt) = share(k - 70001)
    share(1) + shifted(3 * n + 5123)
  }

  // expect: refuted
  def inLambda(xs: List[BigInt]): List[BigInt] = {
    def share(k: BigInt) = 10 / k
    xs.map(x => share(x - 1234 * 5))
  }

  // expect: refuted
  def afterSomeTurns(n: BigInt): BigInt = {
    require(n > 2)
    def sum(k: BigInt): BigInt = if (k < 0) 0 else 10 / k + sum(k - 1)
    sum(n)
  }

  // expect: refuted
  def neverEnds(n: BigInt): BigInt = {
    def spin(k: BigInt): BigInt = if (k == 3) spin(k) else k
    spin(n + 1)
  }
}
