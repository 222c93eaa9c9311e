package uts.values;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import uts.rpc.Json;

/** Keeps the very objects that the SDK was given, to show later what it has done to them. */
public final class Loans {
  private static final int DEEPEST = 32;

  /** A value that is kept in whatever form the SDK turns out to take it. */
  record Lent(Object value, UnaryOperator<Object> keep) {
    Object given(Object converted) {
      return converted == Coercion.UNFIT ? converted : keep.apply(converted);
    }
  }

  private record Kept(Object value, int handles, JsonElement before) {}

  private final Encoder encoder;
  private final Map<Integer, Map<String, Kept>> loans = new HashMap<>();

  public Loans(Encoder encoder) {
    this.encoder = encoder;
  }

  Lent lend(int loan, String name, Object value) {
    return new Lent(value, given -> {
      int handles = encoder.handleCount();
      loans.computeIfAbsent(loan, key -> new HashMap<>()).put(name, new Kept(given, handles, copy(given, handles, 0)));
      return given;
    });
  }

  public JsonObject recall(int loan) {
    JsonObject before = new JsonObject();
    JsonObject now = new JsonObject();
    loans.getOrDefault(loan, Map.of()).forEach((name, kept) -> {
      before.add(name, kept.before());
      now.add(name, copy(kept.value(), kept.handles(), 0));
    });
    return Json.of("before", before, "now", now);
  }

  /** Plain data at every depth, but for objects that had a handle already, which the spec can look into for itself. */
  private JsonElement copy(Object value, int handles, int depth) {
    if (depth > DEEPEST) return JsonNull.INSTANCE;
    JsonElement known = encoder.handleAmong(value, handles);
    if (known == null) known = encoder.plain(value, part -> copy(part, handles, depth + 1));
    if (known != null) return known;
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Field field : value.getClass().getFields()) {
      if (!Modifier.isStatic(field.getModifiers())) fields.put(field.getName(), Members.get(value, field.getName()));
    }
    return Encoder.record(fields.entrySet(), part -> copy(part, handles, depth + 1));
  }
}
