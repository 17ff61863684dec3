import stainless.lang._

object Geometry {
  case class Point(x: BigInt, y: BigInt) {
    def scaled(by: BigInt): Point = { require(by > 0); Point(x * by, y * by) }
    def isOrigin: Boolean = x == 0 && y == 0
    private def secret: BigInt = 1
  }
  def origin: Point = Point(0, 0)
}

object Facade {
  export Geometry.{origin => zero, Point}
}

object Exports {
  import Facade._

  case class Pixel(at: Point, colour: Int) {
    // expect: proved
    def atHome: Boolean = { isOrigin == (x == 0 && at.y == 0) }.holds

    export at.{y => _, *}
  }
  case class Sprite(first: Pixel) { export first.* }

  // expect: proved
  def forwards(s: Sprite): Boolean = { s.x == s.first.at.x && Facade.zero == Geometry.origin }.holds

  // expect: refuted
  def keepsContracts(p: Pixel, n: BigInt): Point = p.scaled(n)

  // expect: error
  def hidden(p: Pixel): BigInt = p.y

  // expect: error
  def staysPrivate(p: Pixel): BigInt = p.secret

  // expect: proved
  def importsFromAValue(p: Point): Boolean = {
    import p._
    x == p.x && isOrigin == p.isOrigin
  }.holds
}
