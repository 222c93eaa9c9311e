package uts.standin;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import okhttp3.Headers;
import okhttp3.HttpUrl;
import uts.rpc.Json;

/** Between the protocol's network events and OkHttp's types. */
final class Wire {
  private Wire() {}

  static JsonObject encode(Headers headers) {
    JsonObject encoded = new JsonObject();
    for (String name : headers.names()) encoded.addProperty(name, String.join(", ", headers.values(name)));
    return encoded;
  }

  static Headers headersOf(JsonObject response) {
    Headers.Builder headers = new Headers.Builder();
    JsonObject repeated = response.has("repeated") ? response.getAsJsonObject("repeated") : new JsonObject();
    response.getAsJsonObject("headers").entrySet().forEach(header -> {
      String name = header.getKey();
      if (!repeated.has(name)) headers.addUnsafeNonAscii(name, header.getValue().getAsString());
      else repeated.getAsJsonArray(name).forEach(line -> headers.addUnsafeNonAscii(name, line.getAsString()));
    });
    return headers.build();
  }

  /** What OkHttp raises for an event's `fault`. */
  static IOException faultOf(JsonObject event, HttpUrl url) {
    return switch (Json.text(event, "fault")) {
      case "refused" -> new ConnectException("Failed to connect to " + url.host() + ":" + url.port());
      case "dns" -> new UnknownHostException(url.host() + ": Name or service not known");
      case "timeout" -> new SocketTimeoutException("Connect timed out");
      default -> new SocketException("Connection reset");
    };
  }
}
