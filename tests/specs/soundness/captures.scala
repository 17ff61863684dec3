// What a local class takes from around it keeps its meaning and its value.
import stainless.lang._

object Receiver {
  trait Box { def size: BigInt; def get: BigInt }
  final case class Outer(size: BigInt) {
    def box: Box = { val y = this.size; new Box { def size: BigInt = 5; def get: BigInt = y } }
  }

  // expect: not-proved
  def otherThis: Boolean = { Outer(1).box.get == 5 }.holds
}

object Inherited {
  trait Box { def x: BigInt = 7; def get: BigInt }
  def box(x: BigInt, y: BigInt): Box = { require(x == y); new Box { def get: BigInt = this.x + y } }

  // expect: unsupported
  def parameterForMember: Boolean = { box(1, 1).get == 2 }.holds
}

object Hidden {
  trait Box { def get: BigInt }
  def k: BigInt = 1
  def box: Box = { val y = k; { val k: BigInt = 3; new Box { def get: BigInt = y + k } } }

  // expect: not-proved
  def laterVariable: Boolean = { box.get == 6 }.holds
}

object Imported {
  trait Box { def get: BigInt }
  object One { def n: BigInt = 1 }
  object Two { def n: BigInt = 2 }
  def box: Box = { import One.n; val y = n; { import Two.n; new Box { def get: BigInt = y } } }

  // expect: not-proved
  def laterImport: Boolean = { box.get == 2 }.holds
}

object MadeUpValues {
  trait Box { def get: BigInt }

  def half: Box = {
    val two: BigInt = 2
    new Box {
      // expect: weak
      def get: BigInt = 10 / two
    }
  }

  def guarded(o: Option[BigInt]): Option[Box] = o match {
    case Some(n: BigInt) if n > 0 =>
      Some(new Box {
        // expect: weak
        def get: BigInt = 10 / n
      })
    case _ => None()
  }

  def unguarded(n: BigInt): Box = new Box {
    // expect: refuted
    def get: BigInt = 10 / n
  }
}

object OnlyInstance {
  sealed trait Box { def get: BigInt }
  def two: Box = { val n: BigInt = 2; new Box { def get: BigInt = n } }

  // expect: weak
  def isTwo(offset: BigInt, box: Box): Boolean = { box.get + offset == 2 + offset }.holds

  // expect: weak
  def holdsTwo(pair: (Box, BigInt)): Boolean = { pair._1.get == 2 }.holds
}

object Conditions {
  trait Box { def get: BigInt }

  def chained(a: BigInt, b: BigInt): Box = {
    require(a > 0)
    require(b > a)
    new Box {
      // expect: not-refuted
      def get: BigInt = 10 / b
    }
  }

  def afterAReturn(n: BigInt, other: Box): Box = {
    if (n == 0) return other
    new Box {
      // expect: weak
      def get: BigInt = 10 / n
    }
  }

  final case class Outer(n: BigInt) {
    def onAField(other: Box): Box = if (n == 0) other else new Box {
      // expect: weak
      def get: BigInt = 10 / n
    }
  }
}
