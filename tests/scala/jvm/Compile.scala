package judge

import dotty.tools.dotc.ast.tpd
import dotty.tools.dotc.core.Contexts.{Context, ctx}
import dotty.tools.dotc.core.Flags
import dotty.tools.dotc.core.Phases.Phase
import dotty.tools.dotc.core.Types.JavaArrayType
import dotty.tools.dotc.reporting.{Diagnostic, Reporter}
import dotty.tools.dotc.{CompilationUnit, Compiler, Driver}
import java.nio.file.Paths
import scala.collection.mutable

/** One compilation of many programs, each in a folder of its own.
  *
  * The compiler stops after the first phase that finds an error. Here a program with an error is
  * taken out after that phase, and the others go on.
  */
class Compile(reply: Seq[Any] => Unit) extends Driver {
  private val faulty = mutable.Set[String]()
  private var stopped = false

  /** Whether the programs without errors reached their class files. */
  def apply(arguments: Array[String]): Boolean = {
    process(arguments, Errors, null)
    !stopped
  }

  private object Errors extends Reporter {
    override def hasErrors = stopped
    override def errorsReported = errorCount > 0
    def doReport(diagnostic: Diagnostic)(using Context): Unit = diagnostic match {
      case error: Diagnostic.Error =>
        val position = error.pos.nonInlined
        val file = if (position.exists) position.source.file.path else ""
        faulty += file
        stopped = true
        reply(Seq("error", file, if (position.exists) position.point else 0, error.message))
      case _ =>
    }
  }

  private class DropFaulty(after: String) extends Phase {
    def phaseName = s"dropFaultyAfter$after"
    override def isRunnable(using Context) = true
    def run(using Context): Unit = ()
    override def runOn(units: List[CompilationUnit])(using Context) = {
      // An error in the inputs says nothing about the program that they are for.
      val folders = faulty.filterNot(_.endsWith("Inputs.scala")).map(Paths.get(_).getParent)
      stopped = faulty("")
      units.filterNot { unit =>
        val file = unit.source.file.path
        faulty(file) || folders(Paths.get(file).getParent)
      }
    }
  }

  /** Says which method of which class each definition has become. */
  private class ListMethods extends Phase {
    def phaseName = "listMethods"
    def run(using Context): Unit = new tpd.TreeTraverser {
      def traverse(tree: tpd.Tree)(using Context): Unit = tree match {
        case _: tpd.DefDef =>
          val method = tree.symbol
          if (method.span.exists && !method.isOneOf(Flags.Bridge | Flags.Artifact)) {
            val types = method.info.firstParamTypes.map {
              case _: JavaArrayType => "array"
              case other => other.typeSymbol.binaryClassName
            }
            val owner = method.owner.binaryClassName
            val file = ctx.compilationUnit.source.file.path
            val place = Seq("method", file, method.span.point, method.name)
            reply(place ++ Seq(owner, method.name.mangledString, types.mkString(",")))
            if (method.allOverriddenSymbols.exists(!_.is(Flags.Deferred)))
              reply(Seq("override", file, method.name))
          }
        case _ => traverseChildren(tree)
      }
    }.traverse(ctx.compilationUnit.tpdTree)
  }

  // The number of phases is limited, so only those that often find errors get one after them.
  private val checking =
    Set("parser", "typer", "posttyper", "firstTransform", "refchecks", "patternMatcher", "erasure")

  override protected def newCompiler(using Context): Compiler = new Compiler {
    override def phases = super.phases.flatMap { group =>
      val names = group.map(_.phaseName)
      if (names.contains("genBCode")) List(List(ListMethods()), group)
      else group :: names.find(checking).map(name => List(DropFaulty(name))).toList
    }
  }
}
