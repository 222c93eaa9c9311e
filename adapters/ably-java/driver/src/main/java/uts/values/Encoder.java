package uts.values;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import uts.rpc.Json;

/** Puts the SDK's values on the wire, and keeps the objects that handles stand for. */
public final class Encoder {
  private final List<Object> objects = new ArrayList<>();
  private final Map<Object, JsonObject> handles = new IdentityHashMap<>();

  public JsonElement encode(Object value) {
    JsonElement plain = plain(value, this::encode);
    return plain == null ? handle(value) : plain;
  }

  /** ably-java throws its `ErrorInfo` inside an exception. */
  public JsonElement encodeError(Object error) {
    boolean wraps = error instanceof Throwable && Members.has(error, "errorInfo");
    return encode(wraps ? Members.get(error, "errorInfo") : error);
  }

  Object objectOf(int id) {
    return objects.get(id - 1);
  }

  int handleCount() {
    return objects.size();
  }

  /** Null unless the object is one of the first `count` to have got a handle. */
  JsonObject handleAmong(Object value, int count) {
    JsonObject handle = handles.get(value);
    return handle != null && handle.get("id").getAsInt() <= count ? handle : null;
  }

  /** Null for an object that is not plain data. `inner` encodes the parts of one that is. */
  JsonElement plain(Object value, Function<Object, JsonElement> inner) {
    if (value == null || value instanceof String || value instanceof Boolean) return Json.element(value);
    if (value instanceof Number number) {
      double real = number.doubleValue();
      return Double.isFinite(real) ? Json.element(number) : Json.of("kind", "number", "text", Double.toString(real));
    }
    if (value instanceof byte[] bytes) return Json.of("kind", "bytes", "base64", bytes);
    if (value instanceof Enum<?> constant) {
      return Json.of("kind", "enum", "type", nameOf(constant.getDeclaringClass()), "name", constant.name());
    }
    if (value instanceof Echoed echoed) return echoed.wire();
    if (value instanceof JsonPrimitive primitive) return primitive;
    if (value instanceof JsonObject object) return record(object.entrySet(), inner);
    if (value instanceof Map<?, ?> map) return record(map.entrySet(), inner);
    if (value instanceof Plain.Fields map) return record(map.fields().entrySet(), inner);
    if (value instanceof Plain.Items list) return list(list.items(), inner);
    if (value instanceof Object[] array) {
      boolean isMap = Members.isPair(array.getClass().getComponentType());
      return isMap ? pairs(array, inner) : list(Arrays.asList(array), inner);
    }
    if (value instanceof Collection<?> || value instanceof JsonArray) return list((Iterable<?>) value, inner);
    if (value instanceof JsonElement absent) return absent;
    if (Proxy.isProxyClass(value.getClass()) && Proxy.getInvocationHandler(value) instanceof SpecFunction function) {
      return Json.of("kind", "callback", "id", function.id());
    }
    return null;
  }

  /** A time or a duration. The SDK counts both in milliseconds, so only `echo` meets one. */
  record Echoed(JsonObject wire) {}

  private static JsonElement list(Iterable<?> items, Function<Object, JsonElement> inner) {
    JsonArray list = new JsonArray();
    items.forEach(item -> list.add(inner.apply(item)));
    return list;
  }

  private static JsonElement pairs(Object[] pairs, Function<Object, JsonElement> inner) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (Object pair : pairs) {
      String value = String.valueOf(Members.get(pair, "value"));
      map.merge(Members.get(pair, "key"), value, (one, other) -> one + ", " + other);
    }
    return record(map.entrySet(), inner);
  }

  static JsonElement record(Set<? extends Map.Entry<?, ?>> entries, Function<Object, JsonElement> inner) {
    JsonObject fields = new JsonObject();
    entries.forEach(entry -> fields.add(String.valueOf(entry.getKey()), inner.apply(entry.getValue())));
    return Json.of("kind", "record", "fields", fields);
  }

  private JsonObject handle(Object value) {
    return handles.computeIfAbsent(value, key -> {
      objects.add(value);
      Set<Class<?>> classes = new LinkedHashSet<>();
      for (Class<?> each : Members.lineage(value)) {
        classes.add(each);
        classes.addAll(List.of(each.getInterfaces()));
      }
      JsonArray types = new JsonArray();
      classes.stream().filter(each -> each == Throwable.class || !each.getName().startsWith("java."))
          .forEach(each -> types.add(nameOf(each)));
      return Json.of("kind", "handle", "id", objects.size(), "types", types);
    });
  }

  private static String nameOf(Class<?> type) {
    return type.getName().replace('$', '.').replace("uts.values.", "uts.");
  }
}
