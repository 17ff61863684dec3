import scala.annotation.StaticAnnotation

package stainless.annotation {
  class dropVCs extends StaticAnnotation
  class erasable extends StaticAnnotation
  class extern extends StaticAnnotation
  class ghost extends StaticAnnotation
  class ignore extends StaticAnnotation
  class induct extends StaticAnnotation
  class inlineInvariant extends StaticAnnotation
  class inlineOnce extends StaticAnnotation
  class intrinsic(name: String) extends StaticAnnotation
  class invariant extends StaticAnnotation
  class keep extends StaticAnnotation
  class law extends StaticAnnotation
  class library extends StaticAnnotation
  class mutable extends StaticAnnotation
  class opaque extends StaticAnnotation
  class partialEval extends StaticAnnotation
  class pure extends StaticAnnotation
  class traceInduct(function: String) extends StaticAnnotation
  class wrapping extends StaticAnnotation
}

package consequent {
  class axiom extends StaticAnnotation
  class fact extends StaticAnnotation
  class solve extends StaticAnnotation
}
