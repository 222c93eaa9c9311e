package uts.values;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import uts.rpc.Json;

/** Gives a value the form that a parameter or a field declares. It never changes what the value is. */
final class Coercion {
  /** The value has no such form. */
  static final Object UNFIT = new Object();

  private Coercion() {}

  static Object to(Type declared, Object value) {
    Class<?> type = Generics.erase(declared);
    if (value instanceof Loans.Lent lent) return lent.given(to(declared, lent.value()));
    if (value == null) return type.isPrimitive() ? UNFIT : null;
    if (value instanceof Functional function && type != Functional.class) {
      return function.fits(type) ? function.as(type) : UNFIT;
    }
    if (value instanceof Number number) return number(type, number);
    if (value instanceof Plain.Items items) return fromList(declared, type, items.items());
    if (value instanceof Plain.Fields fields) return fromMap(declared, type, fields.fields());
    if (MethodType.methodType(type).wrap().returnType().isInstance(value)) return value;
    if (value instanceof String text && type.isEnum()) {
      return Arrays.<Object>stream(type.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equalsIgnoreCase(text)).findFirst().orElse(UNFIT);
    }
    if (value instanceof byte[] && type != String.class) return wrapped(type, byte[].class, value);
    return type == JsonElement.class ? json(value) : UNFIT;
  }

  private static Object number(Class<?> type, Number number) {
    boolean whole = number instanceof Long || number instanceof Integer;
    boolean small = whole && number.longValue() == number.intValue();
    if (type == int.class || type == Integer.class) return small ? (Object) number.intValue() : UNFIT;
    if (type == long.class || type == Long.class) return whole ? (Object) number.longValue() : UNFIT;
    if (type == double.class || type == Double.class) return number.doubleValue();
    if (type == JsonElement.class) return json(number);
    return type.isInstance(number) ? number : UNFIT;
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  private static Object fromList(Type declared, Class<?> type, List<Object> items) {
    if (type.isAssignableFrom(JsonArray.class)) return json(new Plain.Items(items));
    if (type == byte[].class) return UNFIT;
    Type each = type.isArray() ? type.getComponentType() : argument(declared, 0);
    List<Object> converted = new ArrayList<>();
    for (Object item : items) converted.add(to(each, item));
    if (converted.contains(UNFIT)) return UNFIT;
    if (type.isArray()) return array(type.getComponentType(), converted);
    if (type != EnumSet.class) return type.isInstance(converted) ? converted : UNFIT;
    EnumSet set = EnumSet.noneOf((Class) Generics.erase(each));
    set.addAll(converted);
    return set;
  }

  private static Object fromMap(Type declared, Class<?> type, Map<String, Object> fields) {
    if (type.isAssignableFrom(JsonObject.class)) return json(new Plain.Fields(fields));
    if (type.isArray()) return pairs(type.getComponentType(), fields);
    if (type != Map.class) return wrapped(type, JsonObject.class, json(new Plain.Fields(fields)));
    Map<String, Object> converted = new LinkedHashMap<>();
    fields.forEach((key, value) -> converted.put(key, to(argument(declared, 1), value)));
    return converted.containsValue(UNFIT) ? UNFIT : converted;
  }

  /** A map as an array of a class that is made of a key and a value, such as `Param`. */
  private static Object pairs(Class<?> pair, Map<String, Object> fields) {
    Constructor<?> make = constructor(pair, String.class, Object.class);
    if (make == null || !Members.isPair(pair)) return UNFIT;
    List<Object> pairs = new ArrayList<>();
    fields.forEach((key, value) -> {
      if (value != null) pairs.add(Members.invoke(make, null, key, to(Object.class, value)));
    });
    return array(pair, pairs);
  }

  /** A class that only wraps the value, such as `MessageExtras`. */
  private static Object wrapped(Class<?> type, Class<?> inner, Object value) {
    Constructor<?> make = constructor(type, inner);
    return make == null || value == UNFIT ? UNFIT : Members.invoke(make, null, value);
  }

  private static Object json(Object given) {
    Object value = given instanceof Loans.Lent lent ? lent.value() : given;
    if (value instanceof Plain.Items list) {
      JsonArray array = new JsonArray();
      for (Object item : list.items()) {
        if (!(json(item) instanceof JsonElement element)) return UNFIT;
        array.add(element);
      }
      return array;
    }
    if (value instanceof Plain.Fields map) {
      JsonObject object = new JsonObject();
      for (Map.Entry<String, Object> field : map.fields().entrySet()) {
        if (!(json(field.getValue()) instanceof JsonElement element)) return UNFIT;
        object.add(field.getKey(), element);
      }
      return object;
    }
    boolean scalar = value == null || value instanceof String || value instanceof Number || value instanceof Boolean;
    return scalar || value instanceof JsonElement ? Json.element(value) : UNFIT;
  }

  private static Object array(Class<?> component, List<Object> items) {
    Object array = Array.newInstance(component, items.size());
    for (int index = 0; index < items.size(); index++) Array.set(array, index, items.get(index));
    return array;
  }

  private static Constructor<?> constructor(Class<?> type, Class<?>... parameters) {
    return Arrays.stream(type.getConstructors())
        .filter(each -> Arrays.equals(each.getParameterTypes(), parameters)).findFirst().orElse(null);
  }

  private static Type argument(Type declared, int index) {
    return declared instanceof ParameterizedType generic ? generic.getActualTypeArguments()[index] : Object.class;
  }
}
