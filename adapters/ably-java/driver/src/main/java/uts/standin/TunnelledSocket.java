package uts.standin;

import com.google.gson.JsonObject;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;
import uts.rpc.Json;
import uts.schedule.Lane;
import uts.schedule.Scheduler;
import uts.schedule.World;

/** An OkHttp WebSocket whose frames go to the runner. It is closed only once each side has sent a close frame. */
final class TunnelledSocket implements WebSocket {
  private static final int SWITCHING = 101;
  private static final int DROPPED = 1006;
  private static final int CANCEL_AFTER_CLOSE_MS = 60_000;

  private final World world;
  private final Request request;
  private final WebSocketListener listener;
  private final Lane reader;
  private final int id;
  /** What was sent before it opened. Null afterwards. */
  private List<Object[]> unsent = new ArrayList<>();
  private Scheduler.Alarm limit;
  private JsonObject serverClose;
  private boolean closeSent;
  private boolean ended;

  TunnelledSocket(World world, OkHttpClient client, Request request, WebSocketListener listener) {
    ClientSettings.checkForSocket(client);
    this.world = world;
    this.request = request;
    this.listener = listener;
    reader = new Lane(world.scheduler, 1);
    id = world.receiveWith(event -> reader.add(() -> read(event)));
    String url = request.url().toString().replaceFirst("^http", "ws");
    world.send("type", "ws.open", "id", id, "url", url, "headers", Wire.encode(request.headers()));
    if (client.readTimeoutMillis() > 0) {
      limit = world.scheduler.after(client.readTimeoutMillis(), () -> abort(new SocketTimeoutException("timeout")));
    }
  }

  private void read(JsonObject event) {
    if (ended || serverClose != null) return;
    try {
      switch (Json.text(event, "type")) {
        case "ws.opened" -> opened();
        case "ws.frame" -> {
          if (event.has("text")) listener.onMessage(this, Json.text(event, "text"));
          else listener.onMessage(this, ByteString.of(Json.bytes(event, "binary")));
        }
        case "ws.error" -> fail(event.has("status")
            ? new ProtocolException("Expected HTTP 101 response but was '" + event.get("status") + "'")
            : Wire.faultOf(event, request.url()));
        case "ws.closed" -> closedByServer(event);
        default -> {
          // OkHttp answers a ping without telling its listener.
        }
      }
    } catch (RuntimeException fromListener) {
      abort(fromListener);
    }
  }

  private void opened() {
    world.scheduler.cancel(limit);
    List<Object[]> queued = unsent;
    unsent = null;
    queued.forEach(world::send);
    if (closeSent) limit = world.scheduler.after(CANCEL_AFTER_CLOSE_MS, this::cancel);
    listener.onOpen(this, new Response.Builder()
        .request(request).protocol(Protocol.HTTP_1_1).code(SWITCHING).message("Switching Protocols").build());
  }

  private void closedByServer(JsonObject event) {
    int code = event.get("code").getAsInt();
    if (code == DROPPED) {
      fail(new EOFException());
      return;
    }
    serverClose = event;
    boolean answered = closeSent;
    listener.onClosing(this, code, Json.text(event, "reason"));
    if (answered) finish();
  }

  private void finish() {
    if (end()) listener.onClosed(this, serverClose.get("code").getAsInt(), Json.text(serverClose, "reason"));
  }

  private void fail(Exception error) {
    if (end()) listener.onFailure(this, error, null);
  }

  /** Drops the connection from this side. The reader, if it is still reading, then fails. */
  private void abort(Exception error) {
    if (!end()) return;
    if (!closeSent || unsent != null) world.send("type", "ws.close", "id", id, "code", null, "reason", "");
    if (serverClose == null) reader.add(() -> listener.onFailure(this, error, null));
  }

  private boolean end() {
    world.scheduler.cancel(limit);
    world.receivers.remove(id);
    boolean first = !ended;
    ended = true;
    return first;
  }

  private boolean write(Object... event) {
    if (ended || closeSent) return false;
    if (unsent == null) world.send(event);
    else unsent.add(event);
    return true;
  }

  @Override
  public boolean send(String text) {
    return write("type", "ws.send", "id", id, "text", text);
  }

  @Override
  public boolean send(ByteString bytes) {
    return write("type", "ws.send", "id", id, "binary", bytes.toByteArray());
  }

  @Override
  public boolean close(int code, String reason) {
    okhttp3.internal.ws.WebSocketProtocol.INSTANCE.validateCloseCode(code);
    if (!write("type", "ws.close", "id", id, "code", code, "reason", reason == null ? "" : reason)) return false;
    closeSent = true;
    if (serverClose != null) {
      reader.add(this::finish);
    } else if (unsent == null) {
      limit = world.scheduler.after(CANCEL_AFTER_CLOSE_MS, this::cancel);
    }
    return true;
  }

  @Override
  public void cancel() {
    abort(unsent == null ? new SocketException("Socket closed") : new IOException("Canceled"));
  }

  @Override
  public Request request() {
    return request;
  }

  @Override
  public long queueSize() {
    return 0;
  }
}
