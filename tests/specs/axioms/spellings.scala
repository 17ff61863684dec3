import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Each `refuted` here needs its axioms to be recognised as local, however they are written.

object Monotone {
  def a(x: BigInt): BigInt = ???
  @axiom def byRequire(x: BigInt, y: BigInt): Boolean = { require(y >= x); a(y) >= a(x) }
  def b(x: BigInt): BigInt = ???
  @axiom def byContrapositive(x: BigInt, y: BigInt): Boolean = (b(x) < b(y)) ==> (x < y)
  def c(x: BigInt): BigInt = ???
  @axiom def byDisjunction(x: BigInt, y: BigInt): Boolean = c(x) <= c(y) || x >= y
  def d(x: BigInt): BigInt = ???
  @axiom def byCases(x: BigInt, y: BigInt): Boolean = if (x <= y) d(x) <= d(y) else d(y) <= d(x)
  def e(x: BigInt): BigInt = ???
  def below(x: BigInt, y: BigInt): Boolean = !(y < x)
  @axiom def byHelper(x: BigInt, y: BigInt): Boolean = {
    val first = e(x)
    below(x, y) ==> below(first, e(y))
  }
  def f(x: BigInt): BigInt = ???
  @axiom def byForall: Boolean = forall((x: BigInt, y: BigInt) => (x <= y) ==> (f(x) <= f(y)))

  def all(x: BigInt): BigInt = a(b(c(d(e(f(x))))))

  // expect: proved
  def allGrow(x: BigInt): Boolean = { all(x) <= all(x + 1) }.holds

  // expect: refuted
  def allGrowStrictly(x: BigInt): Boolean = { all(x) < all(x + 1) }.holds
}

object OtherOrders {
  def down(k: Int, x: Int): Int = ???
  @axiom def antitone(k: Int, x: Int, y: Int): Boolean = (x <= y) ==> (down(k, y) <= down(k, x))

  // expect: proved
  def highestAtTheStart(k: Int, x: Int): Boolean = { down(k, x) <= down(k, Int.MinValue) }.holds

  // expect: refuted
  def anyKey(k: Int, j: Int): Boolean = { down(k, 1) <= down(j, 0) }.holds

  def allows(s: Set[BigInt]): Boolean = ???
  @axiom def moreRights(s: Set[BigInt], t: Set[BigInt]): Boolean =
    (s.subsetOf(t) && allows(s)) ==> allows(t)

  // expect: refuted
  def fewerRights(s: Set[BigInt], x: BigInt): Boolean = { allows(s + x) ==> allows(s) }.holds

  def common(s: Set[BigInt]): Set[BigInt] = ???
  @axiom def shrinks(s: Set[BigInt], t: Set[BigInt]): Boolean =
    s.subsetOf(t) ==> common(t).subsetOf(common(s))

  // expect: refuted
  def keepsAll(s: Set[BigInt], x: BigInt): Boolean = { common(s) == common(s + x) }.holds

  def area(x: BigInt, y: BigInt): BigInt = ???
  @axiom def bothAtOnce(x: BigInt, y: BigInt, u: BigInt, v: BigInt): Boolean =
    (x <= u && y <= v) ==> (area(x, y) <= area(u, v))

  // expect: refuted
  def areaCommutes(x: BigInt, y: BigInt): Boolean = { area(x, y) == area(y, x) }.holds

  def box(x: BigInt): (BigInt, BigInt) = ???
  @axiom def boxGrows(x: BigInt, y: BigInt): Boolean =
    (x <= y) ==> (box(x)._1 <= box(y)._1 && box(x)._2 <= box(y)._2)

  // expect: refuted
  def boxIsSquare(x: BigInt): Boolean = { box(x)._1 <= box(x + 1)._2 }.holds

  def depth(l: List[BigInt]): BigInt = ???
  @axiom def deeper(a: List[BigInt], b: List[BigInt]): Boolean =
    a.isSuffixOf(b) ==> (depth(a) <= depth(b))

  // expect: refuted
  def headIsIgnored(x: BigInt, y: BigInt): Boolean = { depth(List(x)) == depth(List(y)) }.holds

  def pad[T](l: List[T]): List[T] = ???
  @axiom def padGrows[T](a: List[T], b: List[T]): Boolean =
    (a.size <= b.size) ==> (pad(a).size <= pad(b).size)

  // expect: proved
  def padAtAType(x: Boolean, l: List[Boolean]): Boolean = { pad(l).size <= pad(x :: l).size }.holds

  // expect: refuted
  def padAcrossTypes(a: List[Boolean], b: List[BigInt]): Boolean = {
    (a.size <= b.size) ==> (pad(a).size <= pad(b).size)
  }.holds
}

object Injective {
  def a(x: BigInt): BigInt = ???
  @axiom def byContrapositive(x: BigInt, y: BigInt): Boolean = (a(x) == a(y)) ==> (x == y)
  def b(x: BigInt): BigInt = ???
  @axiom def byOrder(x: BigInt, y: BigInt): Boolean = { require(x < y); b(x) != b(y) }
  def pair(x: BigInt, y: BigInt): BigInt = ???
  @axiom def pairing(x: BigInt, y: BigInt, u: BigInt, v: BigInt): Boolean =
    (pair(x, y) == pair(u, v)) ==> (x == u && y == v)
  def name(k: BigInt, x: BigInt): String = ???
  @axiom def perKey(k: BigInt, x: BigInt, y: BigInt): Boolean = x == y || name(k, x) != name(k, y)

  // expect: proved
  def composed(x: BigInt): Boolean = { name(0, pair(a(b(x)), x)) != name(0, pair(a(b(x + 1)), x)) }.holds

  // expect: refuted
  def acrossKeys(x: BigInt): Boolean = { name(0, pair(a(x), b(x))) != name(1, x) }.holds

  def shuffle(x: Int): Int = ???
  @axiom def permutes(x: Int, y: Int): Boolean = (shuffle(x) == shuffle(y)) == (x == y)

  // expect: refuted
  def movesEverything(x: Int): Boolean = { shuffle(x) != x }.holds

  case class Id(number: BigInt) { require(number >= 0) }
  def issue(x: BigInt): Id = ???
  @axiom def issuesOnce(x: BigInt, y: BigInt): Boolean = (x != y) ==> (issue(x) != issue(y))

  // expect: proved
  def oneIsPositive(x: BigInt): Boolean = { issue(x).number > 0 || issue(x + 1).number > 0 }.holds

  // expect: refuted
  def eachIsPositive(x: BigInt): Boolean = { issue(x).number > 0 }.holds
}

object Congruent {
  case class Employee(name: String, age: BigInt, account: BigInt)

  def a(e: Employee): BigInt = ???
  @axiom def byCopy(e: Employee, n: BigInt): Boolean = a(e.copy(account = n)) == a(e)
  def b(e: Employee): BigInt = ???
  @axiom def byConstructor(s: String, k: BigInt, m: BigInt, n: BigInt): Boolean =
    b(Employee(s, k, m)) == b(Employee(s, k, n))
  def c(public: BigInt, secret: BigInt): BigInt = ???
  @axiom def bySharing(p: BigInt, s: BigInt, t: BigInt): Boolean = c(p, s) == c(p, t)

  def total(e: Employee): BigInt = a(e) + b(e) + c(e.age, e.account)

  // expect: proved
  def accountIsHidden(e: Employee, n: BigInt): Boolean = { total(e) == total(e.copy(account = n)) }.holds

  // expect: refuted
  def nameIsHidden(e: Employee, s: String): Boolean = { total(e) == total(e.copy(name = s)) }.holds

  def key(x: BigInt): BigInt = ???
  def slot(x: BigInt): BigInt = ???
  @axiom def byKey(x: BigInt, y: BigInt): Boolean = (key(x) == key(y)) ==> (slot(x) == slot(y))
  @axiom def twoKeys(x: BigInt): Boolean = key(x) == 0 || key(x) == 1

  // expect: proved
  def twoSlots(): Boolean = { slot(0) == slot(1) || slot(1) == slot(2) || slot(0) == slot(2) }.holds

  // expect: refuted
  def oneSlot(): Boolean = { slot(0) == slot(1) }.holds

  def norm(x: BigInt): BigInt = ???
  @axiom def isEven(x: BigInt): Boolean = norm(-x) == norm(x)

  // expect: proved
  def signIsIgnored(): Boolean = { norm(-3) == norm(3) }.holds

  // expect: refuted
  def sizeIsIgnored(): Boolean = { norm(-3) == norm(4) }.holds
}

object Together {
  def f(x: BigInt): BigInt = ???
  def g(x: BigInt): BigInt = ???
  def laws(x: BigInt, y: BigInt): Boolean =
    ((x <= y) ==> (f(x) <= f(y))) && ((x != y) ==> (g(x) != g(y))) && g(x) > x
  @axiom def allInOne(x: BigInt, y: BigInt): Boolean = laws(x, y)

  // expect: proved
  def both(x: BigInt): Boolean = { f(x) <= f(g(x)) && g(x) != g(g(x)) }.holds

  // expect: refuted
  def strictly(x: BigInt): Boolean = { f(x) < f(g(x)) }.holds
}

object GroundAxioms {
  def f(x: BigInt): BigInt = ???
  @axiom def grows(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (f(x) <= f(y))
  @axiom def startsAtZero(): Boolean = f(0) == 0

  // expect: proved
  def sign(x: BigInt): Boolean = { (x >= 0) ==> (f(x) >= 0) }.holds

  // expect: refuted
  def strictSign(x: BigInt): Boolean = { (x > 0) ==> (f(x) > 0) }.holds

  def capacity: BigInt = ???
  def index(x: BigInt): BigInt = ???
  @axiom def hasRoom: Boolean = capacity > 0
  @axiom def inRange(x: BigInt): Boolean = 0 <= index(x) && index(x) < capacity

  // expect: refuted
  def alwaysFirst(x: BigInt): Boolean = { index(x) == 0 }.holds
}
