import stainless.collection._
import stainless.lang._

// Proofs in which most contracts, invariants and bodies are beside the point. Each has a false twin.
// flags: --no-overflow-checks
object CachedHeights {
  sealed abstract class Rope
  case class Piece(text: List[BigInt]) extends Rope { require(text.nonEmpty) }
  case class Join(left: Rope, right: Rope, length: BigInt, depth: BigInt) extends Rope {
    require(length == size(left) + size(right))
    require(depth > 0 && depth == 1 + max(height(left), height(right)))
  }

  def max(a: BigInt, b: BigInt): BigInt = if (a < b) b else a

  def letters(r: Rope): List[BigInt] = r match {
    case Piece(text) => text
    case Join(l, r, _, _) => letters(l) ++ letters(r)
  }

  // expect: proved
  def size(r: Rope): BigInt = (r match {
    case Piece(text) => text.size
    case Join(_, _, length, _) => length
  }).ensuring(_ == letters(r).size)

  def height(r: Rope): BigInt = r match {
    case Piece(_) => 0
    case Join(_, _, _, depth) => depth
  }

  def isEven(r: Rope): Boolean = r match {
    case Piece(_) => true
    case Join(l, r, _, _) =>
      height(l) - height(r) <= 1 && height(r) - height(l) <= 1 && isEven(l) && isEven(r)
  }

  // expect: proved
  def join(l: Rope, r: Rope): Rope = {
    Join(l, r, size(l) + size(r), 1 + max(height(l), height(r)))
  }.ensuring(res => letters(res) == letters(l) ++ letters(r))

  // expect: proved
  def rotate(l: Join, r: Rope): Rope = {
    require(isEven(l) && isEven(r) && height(l) == height(r) + 2)
    l.right match {
      case Join(a, b, _, depth) if depth > height(l.left) => join(join(l.left, a), join(b, r))
      case _ => join(l.left, join(l.right, r))
    }
  }.ensuring(res => isEven(res))

  // expect: refuted
  def rotateOnce(l: Join, r: Rope): Rope = {
    require(isEven(l) && isEven(r) && height(l) == height(r) + 2)
    join(l.left, join(l.right, r))
  }.ensuring(res => isEven(res))
}

object Derivations {
  sealed trait Expr
  case class Name(index: BigInt) extends Expr { require(index >= 0) }
  case class Bind(value: Expr, body: Expr) extends Expr
  case class Twice(of: Expr) extends Expr

  sealed trait Evaluation
  case class Looked(expr: Name, value: BigInt) extends Evaluation
  case class Bound(expr: Bind, value: BigInt, first: Evaluation, rest: Evaluation) extends Evaluation
  case class Doubled(expr: Twice, value: BigInt, inner: Evaluation) extends Evaluation

  def valueOf(e: Evaluation): BigInt = e match {
    case Looked(_, value) => value
    case Bound(_, value, _, _) => value
    case Doubled(_, value, _) => value
  }

  def follows(scope: List[BigInt], e: Evaluation): Boolean = e match {
    case Looked(Name(i), value) => i < scope.size && scope(i) == value
    case Bound(_, value, first, rest) =>
      follows(scope, first) && follows(valueOf(first) :: scope, rest) && value == valueOf(rest)
    case Doubled(_, value, inner) => follows(scope, inner) && value == 2 * valueOf(inner)
  }

  // The invariant of `Name` lies three types deep in the result.
  // expect: proved
  def evaluate(scope: List[BigInt], expr: Expr): Option[Evaluation] = (expr match {
    case name @ Name(i) =>
      if (i < scope.size) Some[Evaluation](Looked(name, scope(i))) else None[Evaluation]()
    case bind @ Bind(value, body) =>
      evaluate(scope, value) match {
        case Some(first) =>
          evaluate(valueOf(first) :: scope, body) match {
            case Some(rest) => Some[Evaluation](Bound(bind, valueOf(rest), first, rest))
            case None() => None[Evaluation]()
          }
        case None() => None[Evaluation]()
      }
    case twice @ Twice(of) =>
      evaluate(scope, of) match {
        case Some(inner) => Some[Evaluation](Doubled(twice, 2 * valueOf(inner), inner))
        case None() => None[Evaluation]()
      }
  }).ensuring(res => res.isEmpty || follows(scope, res.get))

  // Its unfolding indexes `Nil()`, in a branch that no run takes.
  // expect: proved
  def closedInside(of: Expr) = {
    require(evaluate(Nil(), Twice(of)).isDefined)
    !of.isInstanceOf[Name]
  }.holds

  // expect: refuted
  def closedBody(value: Expr, body: Expr) = {
    require(evaluate(List(BigInt(1)), Bind(value, body)).isDefined)
    evaluate(List(BigInt(1)), body).isDefined
  }.holds

  def endsInSeven(e: Evaluation): Boolean = e match {
    case Looked(Name(i), _) => i == 7
    case Bound(Bind(_, body), _, first, _) => body.isInstanceOf[Twice] && endsInSeven(first)
    case Doubled(Twice(of), _, inner) => of.isInstanceOf[Twice] && endsInSeven(inner)
  }

  // A value on which a fold is true is sought among values whose fields are of any case.
  // expect: refuted
  def neverSeven(e: Evaluation) = { !endsInSeven(e) }.holds
}
