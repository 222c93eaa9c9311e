package uts.values;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import uts.rpc.Json;
import uts.schedule.Fiber;
import uts.schedule.World;

/** Works out the values and expressions that the runner sends. */
public final class Evaluator {
  private static final double LARGEST_EXACT = 0x1p53;

  public final Encoder encoder = new Encoder();
  public final Loans loans = new Loans(encoder);

  private final World world;
  private final Function<String, Class<?>> exports;
  private final Map<Integer, SpecFunction> functions = new HashMap<>();
  private final Map<Integer, Fiber> awaiting = new HashMap<>();
  private final Map<Integer, JsonObject> resolved = new HashMap<>();

  /** `exports` gives null for a name that the SDK lacks. */
  public Evaluator(World world, Function<String, Class<?>> exports) {
    this.world = world;
    this.exports = exports;
  }

  public Object decode(JsonElement wire) {
    return decode(wire, null);
  }

  Object decode(JsonElement wire, Operation operation) {
    if (wire.isJsonNull()) return null;
    if (wire.isJsonPrimitive()) return scalar(wire.getAsJsonPrimitive());
    if (wire.isJsonArray()) return new Plain.Items(items(wire, operation));
    JsonObject node = wire.getAsJsonObject();
    String name = Json.text(node, "name");
    Object target = node.has("target") ? decode(node.get("target"), operation) : null;
    // A path ends at the first absent value.
    if (node.has("target") && target == null) return null;
    Object result = switch (Json.text(node, "kind")) {
      case "number" -> Double.valueOf(Json.text(node, "text"));
      case "bytes" -> Json.bytes(node, "base64");
      case "time", "duration" -> new Encoder.Echoed(node);
      case "record" -> new Plain.Fields(fields(node.get("fields"), operation));
      case "handle" -> encoder.objectOf(node.get("id").getAsInt());
      case "callback" -> functions.computeIfAbsent(
          node.get("id").getAsInt(), id -> new SpecFunction(id, Json.text(node, "style"), world, this));
      case "completion" -> operation;
      case "lend" -> loans.lend(node.get("loan").getAsInt(), name, decode(node.get("value"), operation));
      case "export" -> export(name);
      case "has" -> Members.has(target, name);
      case "get" -> Members.get(target, name);
      case "set" -> assign(target, Map.of(name, node.get("value")), null);
      case "call" -> call(node, target, name, operation);
      default -> throw new IllegalArgumentException("Unknown kind of value: " + node);
    };
    return node.has("zeroIsAbsent") && result instanceof Number number && number.doubleValue() == 0 ? null : result;
  }

  /** Java has no named arguments, so those of a constructor are fields of what it makes. */
  private Object call(JsonObject node, Object target, String name, Operation operation) {
    // A missing method is the larger lack, so it comes before any of its arguments'.
    Members.overloads(target, name);
    Object result = Members.call(target, name, items(node.get("args"), operation));
    Map<String, JsonElement> fields = new LinkedHashMap<>();
    for (String key : List.of("fields", "named")) {
      if (!node.has(key)) continue;
      node.getAsJsonObject(key).entrySet().forEach(each -> fields.put(each.getKey(), each.getValue()));
    }
    return assign(result, fields, result);
  }

  private Object assign(Object target, Map<String, JsonElement> fields, Object result) {
    fields.forEach((name, value) -> Members.set(target, name, decode(value)));
    return result;
  }

  private Class<?> export(String name) {
    Class<?> found = exports.apply(name);
    if (found == null) throw Refusal.missing("ably-java has no " + name, name);
    return found;
  }

  private List<Object> items(JsonElement wire, Operation operation) {
    List<Object> items = new ArrayList<>();
    wire.getAsJsonArray().forEach(item -> items.add(decode(item, operation)));
    return items;
  }

  private Map<String, Object> fields(JsonElement wire, Operation operation) {
    Map<String, Object> fields = new LinkedHashMap<>();
    wire.getAsJsonObject().entrySet().forEach(each -> fields.put(each.getKey(), decode(each.getValue(), operation)));
    return fields;
  }

  private static Object scalar(JsonPrimitive wire) {
    if (wire.isBoolean()) return wire.getAsBoolean();
    if (wire.isString()) return wire.getAsString();
    double real = wire.getAsDouble();
    if (real != Math.rint(real) || Math.abs(real) > LARGEST_EXACT) return real;
    return real == (int) real ? (Object) (int) real : (Object) (long) real;
  }

  /** Blocks the SDK's thread until the spec's function has ended. */
  JsonObject completionOf(int pending) {
    awaiting.put(pending, Fiber.current());
    world.scheduler.await(() -> resolved.containsKey(pending), 0);
    return resolved.remove(pending);
  }

  public void resolve(int pending, JsonObject completion) {
    Fiber waiter = awaiting.remove(pending);
    if (waiter == null) return;
    resolved.put(pending, completion);
    world.scheduler.wake(waiter);
  }
}
