// Equations over `::`, `:+`, `reverse` and `length`. The four problems are the examples of
// Anantharaman, Hibbs, Narendran and Rusinowitch, "Unification modulo Lists with Reverse as
// Solving Simple Sets of Word Equations". `@solve` lists all the solutions of each.
import stainless.lang._
import stainless.collection._
import consequent._

object WordEquations {
  // Example 1 has unknown elements as well as unknown lists.
  // expect: solvable
  @solve def example1(x: Char, xs: List[Char], y: Char, ys: List[Char]): Boolean =
    x :: xs == (y :: ys).reverse && 'a' :: xs == ('a' :: xs.reverse).reverse

  // Example 2: ab x = x ba. The paper's list of solutions leaves out x = a.
  // expect: solvable
  @solve def example2(x: List[Char]): Boolean = rotates(x)

  def rotates(x: List[Char]): Boolean = 'a' :: 'b' :: x == (x :+ 'b' :+ 'a')

  // Example 3 discovers a palindrome. Here too x = a is a solution.
  // expect: solvable
  @solve def example3(x: List[Char], y: List[Char]): Boolean =
    'a' :: 'b' :: x == (y :+ 'b' :+ 'a') && y == x.reverse

  // Example 4 bounds a length. The paper finds no solution of length 3, but y = aba is one.
  // expect: solvable
  @solve def example4(x: List[Char], y: List[Char]): Boolean =
    rotates(x) && x == List('a', 'b', 'a', 'b') ++ y && y.length <= 3

  // expect: unsolvable
  @solve def evenRotation(x: List[Char]): Boolean = rotates(x) && x.length % 2 == 0

  // Lemmas are decided by the same procedure, with no induction.
  // expect: proved
  def rotatingListsArePalindromes(x: List[Char]): Boolean = {
    require(rotates(x))
    x.reverse == x
  }.holds

  // The smallest counterexample has 20,001 elements. It is built, not searched for.
  // expect: refuted
  def rotatingListsAreShort(x: List[Char]): Boolean = {
    require(rotates(x))
    x.length < 20000
  }.holds

  // A queue in two lists. `toList` is what it stands for.
  case class Queue[T](front: List[T], back: List[T]) {
    def toList: List[T] = front ++ back.reverse

    // expect: proved
    def enqueue(x: T): Queue[T] = {
      Queue(front, x :: back)
    }.ensuring(q => q.toList == (toList :+ x) && q.toList.content == toList.content ++ Set(x))

    // expect: proved
    def dequeue: (T, Queue[T]) = {
      require(toList.nonEmpty)
      front match {
        case Cons(x, rest) => (x, Queue(rest, back))
        case Nil() =>
          val turned = back.reverse
          (turned.head, Queue(turned.tail, Nil[T]()))
      }
    }.ensuring(r => r._1 :: r._2.toList == toList)
  }
}
