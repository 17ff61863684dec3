package judge

import java.io.{OutputStream, PrintStream}
import scala.io.Source

/** The arguments of one call, as the generated inputs return them. */
def arguments(values: Any*): Seq[Any] = values

/** Answers requests on the standard input. Each is a line of fields with tabs between them.
  *
  * `compile ARGUMENT…` is answered by lines `error FILE OFFSET MESSAGE`, `override FILE NAME` and
  * `method FILE OFFSET NAME CLASS METHOD TYPES`, and then `finished`, `stopped` or `crashed`.
  * `call CLASSES CLASS METHOD TYPES OBJECT INPUT…` is answered by `ENDING TEXT ARGUMENTS` for each
  * input, up to the first `timeout`. An empty line ends each answer.
  */
object Server {
  private val out = PrintStream(System.out, false, "UTF-8")

  private def reply(fields: Seq[Any]): Unit =
    out.println(fields.map(_.toString.replaceAll("[\\t\\r\\n]+", " ")).mkString("\t"))

  def main(ignored: Array[String]): Unit = {
    System.setOut(PrintStream(OutputStream.nullOutputStream)) // programs may print
    for (line <- Source.fromInputStream(System.in, "UTF-8").getLines) {
      line.split("\t", -1).toList match {
        case "compile" :: arguments =>
          try reply(Seq(if (Compile(reply)(arguments.toArray)) "finished" else "stopped"))
          catch { case error: Throwable => reply(Seq("crashed", error)) }
        case "call" :: classes :: owner :: name :: types :: inputs :: names =>
          val call = Call(classes, owner, name, types)
          names.iterator.map(call(inputs, _)).tapEach(reply).find(_.head == "timeout")
        case _ => throw IllegalArgumentException(line)
      }
      out.println()
      out.flush()
    }
  }
}
