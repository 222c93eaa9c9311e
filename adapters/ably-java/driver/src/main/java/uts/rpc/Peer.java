package uts.rpc;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiFunction;

/** JSON-RPC in lock-step. Only one thread runs at a time, and whichever that is does the talking. */
public final class Peer {
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  private final OutputStream out;
  private BiFunction<String, JsonObject, JsonObject> handler;
  private int lastId;

  public Peer(InputStream in, OutputStream out) {
    this.out = new BufferedOutputStream(out, 1 << 16);
    // On a thread of its own, so that the driver ends with its stdin even while the SDK loops.
    new Thread(() -> {
      try {
        new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8)).lines().forEach(lines::add);
      } finally {
        Runtime.getRuntime().halt(0);
      }
    }, "uts-stdin").start();
  }

  /** Answers requests for ever. The handler gives null for a method that it does not know. */
  public void serve(BiFunction<String, JsonObject, JsonObject> given) {
    handler = given;
    awaitResponse();
  }

  public void notify(String method, JsonObject params) {
    write(Json.of("method", method, "params", params));
  }

  public JsonObject request(String method, JsonObject params) {
    write(Json.of("id", ++lastId, "method", method, "params", params));
    return awaitResponse().getAsJsonObject("result");
  }

  private JsonObject awaitResponse() {
    while (true) {
      JsonObject message = read();
      if (!message.has("method")) return message;
      write(answer(message));
    }
  }

  private JsonObject answer(JsonObject request) {
    String method = Json.text(request, "method");
    try {
      JsonObject result = handler.apply(method, request.getAsJsonObject("params"));
      return result == null
          ? failure(request, -32601, "Unknown method " + method)
          : Json.of("id", request.get("id"), "result", result);
    } catch (RuntimeException | Error fault) {
      fault.printStackTrace();
      return failure(request, -32603, fault.toString());
    }
  }

  private static JsonObject failure(JsonObject request, int code, String message) {
    return Json.of("id", request.get("id"), "error", Json.of("code", code, "message", message));
  }

  private JsonObject read() {
    try {
      out.flush();
      return JsonParser.parseString(lines.take()).getAsJsonObject();
    } catch (IOException | InterruptedException error) {
      throw new IllegalStateException(error);
    }
  }

  private void write(JsonObject message) {
    message.addProperty("jsonrpc", "2.0");
    try {
      out.write(withSurrogatesEscaped(message.toString()).getBytes(StandardCharsets.UTF_8));
      out.write('\n');
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** UTF-8 would turn a lone one into a question mark. */
  private static String withSurrogatesEscaped(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (char unit : text.toCharArray()) {
      if (Character.isSurrogate(unit)) escaped.append("\\u").append(Integer.toHexString(unit));
      else escaped.append(unit);
    }
    return escaped.toString();
  }
}
