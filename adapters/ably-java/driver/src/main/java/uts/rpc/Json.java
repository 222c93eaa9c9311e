package uts.rpc;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Base64;

/** Builds and reads the protocol's messages. */
public final class Json {
  private Json() {}

  /** An object of alternating names and values. Bytes become Base64. */
  public static JsonObject of(Object... pairs) {
    JsonObject object = new JsonObject();
    for (int index = 0; index < pairs.length; index += 2) object.add((String) pairs[index], element(pairs[index + 1]));
    return object;
  }

  public static JsonElement element(Object value) {
    if (value == null) return JsonNull.INSTANCE;
    if (value instanceof JsonElement given) return given;
    if (value instanceof Number number) return new JsonPrimitive(number);
    if (value instanceof Boolean truth) return new JsonPrimitive(truth);
    if (value instanceof byte[] bytes) return new JsonPrimitive(Base64.getEncoder().encodeToString(bytes));
    return new JsonPrimitive((String) value);
  }

  /** A field's text, or null if it is absent. */
  public static String text(JsonObject object, String name) {
    JsonElement field = object.get(name);
    return field == null || field.isJsonNull() ? null : field.getAsString();
  }

  public static byte[] bytes(JsonObject object, String name) {
    return Base64.getDecoder().decode(text(object, name));
  }
}
