package uts.values;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import uts.rpc.Json;
import uts.schedule.World;

/** A function of the spec. It has one object for each interface, so that `off` finds what `on` was given. */
final class SpecFunction implements Functional, InvocationHandler {
  private final int id;
  /** The positions of the arguments that the spec's function takes, as in `0,2`. Null for all of them. */
  private final String style;
  private final World world;
  private final Evaluator evaluator;
  private final Map<Class<?>, Object> proxies = new HashMap<>();

  SpecFunction(int id, String style, World world, Evaluator evaluator) {
    this.id = id;
    this.style = style;
    this.world = world;
    this.evaluator = evaluator;
  }

  int id() {
    return id;
  }

  @Override
  public boolean fits(Class<?> type) {
    return type.isInterface()
        && Arrays.stream(type.getMethods()).filter(each -> Modifier.isAbstract(each.getModifiers())).count() == 1;
  }

  @Override
  public Object as(Class<?> type) {
    return proxies.computeIfAbsent(type, key -> Functional.implement(type, this));
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] given) throws Throwable {
    if (method.getDeclaringClass() == Object.class) return identity(proxy, method, given, id);
    Throwable thrown;
    try {
      JsonArray args = encode(given == null ? List.of() : Arrays.asList(given));
      JsonObject answer = world.request("callback", Json.of("id", id, "args", args));
      boolean isListener = method.getReturnType() == void.class;
      if ("pending".equals(Json.text(answer, "kind"))) {
        if (isListener) return null;
        answer = evaluator.completionOf(answer.get("id").getAsInt());
      }
      if (answer.has("value")) return isListener ? null : result(method, evaluator.decode(answer.get("value")));
      thrown = throwable(method, evaluator.decode(answer.get("error")));
    } catch (RuntimeException fault) {
      throw world.fault(fault);
    }
    throw thrown;
  }

  /** `equals`, `hashCode` and `toString`, the same on every run. */
  static Object identity(Object proxy, Method method, Object[] args, int hash) {
    return switch (method.getName()) {
      case "equals" -> proxy == args[0];
      case "hashCode" -> hash;
      default -> "a function of the spec";
    };
  }

  private JsonArray encode(List<Object> args) {
    IntStream positions =
        style == null ? IntStream.range(0, args.size()) : Arrays.stream(style.split(",")).mapToInt(Integer::parseInt);
    JsonArray encoded = new JsonArray();
    positions.forEach(position -> encoded.add(evaluator.encoder.encode(args.get(position))));
    return encoded;
  }

  private static Object result(Method method, Object value) {
    Object converted = Coercion.to(method.getGenericReturnType(), value);
    if (converted != Coercion.UNFIT) return converted;
    throw Refusal.unsupported(method.getName() + " cannot return a " + Plain.describe(value));
  }

  /** An `ErrorInfo` is no exception, and is thrown inside the one that the interface declares. */
  private static Throwable throwable(Method method, Object error) {
    if (error instanceof Throwable ready) return ready;
    for (Class<?> declared : method.getExceptionTypes()) {
      if (error != null && Members.has(error, "statusCode") && Members.has(declared, "fromErrorInfo")) {
        return (Throwable) Members.call(declared, "fromErrorInfo", List.of(error));
      }
    }
    return new RuntimeException(String.valueOf(error));
  }
}
