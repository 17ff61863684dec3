package judge

import java.lang.management.ManagementFactory
import java.lang.reflect.{InvocationTargetException, Method}
import java.net.URLClassLoader
import java.nio.file.Paths

/** Calls a compiled method by reflection, which also reaches private and overloaded ones. */
class Call(classes: String, owner: String, name: String, types: String) {
  private val CpuNanoseconds = 1_000_000_000L
  private val StackBytes = 8L << 20

  // Objects are initialised anew for each method, since the order of that can show.
  private var loader = newLoader()
  private def newLoader() = URLClassLoader(Array(Paths.get(classes).toUri.toURL), getClass.getClassLoader)

  private var shown = "" // the arguments of the latest call

  /** How the call ends, on the arguments that a method of the object `inputs` returns. */
  def apply(inputs: String, input: String): Seq[Any] = {
    shown = ""
    @volatile var outcome: Seq[Any] = Seq("timeout", "")
    val thread = Thread(null, () => outcome = attempt(inputs, input) :+ shown, "call", StackBytes)
    thread.setDaemon(true)
    thread.start()
    val clock = ManagementFactory.getThreadMXBean
    // A `lazy val` that needs its own value waits for itself, and spends no time.
    def isStuck = thread.getState == Thread.State.WAITING ||
      clock.getThreadCpuTime(thread.threadId) > CpuNanoseconds
    while ({ thread.join(50); thread.isAlive && !isStuck }) ()
    outcome
  }

  private def attempt(inputs: String, input: String): Seq[Any] =
    try {
      val arguments =
        try loader.loadClass(inputs).getMethod(input).invoke(null).asInstanceOf[Seq[Any]]
        catch { case error: InvocationTargetException => return failure("invalid", error.getCause) }
      shown = arguments.map(Show(_)).mkString(", ")
      val home = loader.loadClass(owner)
      val method = home.getDeclaredMethods
        .find(it => it.getName == name && !it.isBridge && it.getParameterTypes.map(typeName).mkString(",") == types)
        .getOrElse(throw NoSuchMethodException(name))
      Seq("returned", Show(invoke(home, method, arguments)))
    } catch {
      case error: InvocationTargetException => failure("failed", error.getCause)
      case error: Throwable => failure("uncallable", error)
    }

  private def invoke(home: Class[?], method: Method, arguments: Seq[Any]): Any = {
    val (leading, own) = arguments.splitAt(arguments.length - method.getParameterCount)
    val receiver = leading match {
      case Seq() => home.getField("MODULE$").get(null)
      case Seq(instance) if home.isInstance(instance) => instance
      case _ => home.getConstructors.head.newInstance(leading*) // of an implicit class
    }
    val passed = own.zip(method.getParameterTypes).map {
      case (thunk: Function0[?], _) => thunk
      case (value, expected) => if (expected == classOf[Function0[?]]) () => value else value
    }
    method.setAccessible(true)
    val result = method.invoke(receiver, passed*)
    if (method.getReturnType == Void.TYPE) () else result
  }

  private def typeName(it: Class[?]): String =
    if (it.isArray) "array" else if (it.isPrimitive) s"scala.${it.getName.capitalize}" else it.getName

  private def failure(otherwise: String, error: Throwable): Seq[Any] = {
    val kind = error match {
      case _: ExceptionInInitializerError => loader = newLoader(); "uninitialised"
      case _: NotImplementedError => "unspecified"
      case _: VirtualMachineError => "exhausted"
      case _ if otherwise == "failed" && isOwnPrecondition(error) => "rejected"
      case _ => otherwise
    }
    Seq(kind, Iterator.iterate(error)(_.getCause).takeWhile(_ != null).toSeq.last)
  }

  /** Whether a `require` failed in the called method itself, and not in one that it calls. */
  private def isOwnPrecondition(error: Throwable): Boolean = {
    val frames = error.getStackTrace.takeWhile(!_.getClassName.startsWith("jdk.internal.reflect"))
    val (inRequire, below) = frames.span(_.getMethodName == "require")
    // A class reaches the method of a trait through two forwarders.
    val forwarders = below.count(_.getMethodName == name + "$") * 2
    val initialisers = below.count(_.getMethodName.startsWith(name + "$lzyINIT"))
    inRequire.nonEmpty && below.length - forwarders - initialisers == 1
  }
}
