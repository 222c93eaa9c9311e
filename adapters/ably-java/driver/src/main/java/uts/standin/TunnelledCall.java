package uts.standin;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.Headers;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.Buffer;
import okio.Timeout;
import uts.rpc.Json;
import uts.schedule.Fiber;
import uts.schedule.World;

/** An OkHttp call whose bytes go to the runner. */
final class TunnelledCall implements Call {
  private final World world;
  private final OkHttpClient client;
  private final Request request;
  private Fiber caller;
  private JsonObject reply;
  private boolean cancelled;

  TunnelledCall(World world, OkHttpClient client, Request request) {
    this.world = world;
    this.client = client;
    this.request = request;
  }

  @Override
  public Response execute() throws IOException {
    if (isExecuted()) throw new IllegalStateException("Already Executed");
    caller = Fiber.current();
    Response response = exchange(request);
    int previous = 0;
    for (int count = 1; true; count++) {
      Request next = FollowUps.after(response, previous);
      if (next == null) return response;
      if (count > FollowUps.MOST) throw new ProtocolException("Too many follow-up requests: " + count);
      previous = response.code();
      response = exchange(next);
    }
  }

  private Response exchange(Request sent) throws IOException {
    if (cancelled) throw new IOException("Canceled");
    Buffer body = new Buffer();
    Headers.Builder headers = sent.headers().newBuilder();
    if (sent.body() != null) {
      sent.body().writeTo(body);
      if (sent.body().contentType() != null) headers.set("Content-Type", sent.body().contentType().toString());
    }
    reply = null;
    int id = world.receiveWith(event -> {
      reply = event;
      world.scheduler.wake(caller);
    });
    world.send("type", "http.request", "id", id, "method", sent.method(), "url", sent.url().toString(),
        "headers", Wire.encode(headers.build()), "body", body.readByteArray());
    world.scheduler.await(() -> reply != null || cancelled, client.readTimeoutMillis());
    world.receivers.remove(id);
    if (reply == null) {
      world.send("type", "http.abort", "id", id);
      throw cancelled ? new IOException("Canceled") : new SocketTimeoutException("timeout");
    }
    if (reply.has("fault")) throw Wire.faultOf(reply, sent.url());
    Headers received = Wire.headersOf(reply);
    MediaType type = received.get("Content-Type") == null ? null : MediaType.parse(received.get("Content-Type"));
    // HTTP/2, which Ably speaks, has no reason phrase.
    return new Response.Builder().request(sent).protocol(Protocol.HTTP_2).code(reply.get("status").getAsInt())
        .message("").headers(received).body(ResponseBody.create(Json.bytes(reply, "body"), type)).build();
  }

  @Override
  public void cancel() {
    cancelled = true;
    if (caller != null) world.scheduler.wake(caller);
  }

  @Override
  public void enqueue(Callback callback) {
    Hooks.gap("OkHttp's Call.enqueue");
  }

  @Override
  public Request request() {
    return request;
  }

  @Override
  public boolean isExecuted() {
    return caller != null;
  }

  @Override
  public boolean isCanceled() {
    return cancelled;
  }

  @Override
  public Timeout timeout() {
    return Timeout.NONE;
  }

  @Override
  public Call clone() {
    return new TunnelledCall(world, client, request);
  }
}
