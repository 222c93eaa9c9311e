package uts.standin;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.Headers;
import okhttp3.Interceptor;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okhttp3.internal.http.BridgeInterceptor;
import okhttp3.internal.http.RetryAndFollowUpInterceptor;
import okio.Buffer;
import uts.rpc.Json;
import uts.schedule.Fiber;
import uts.schedule.World;

/** The last link of a real OkHttp call. It gives the bytes to the runner, where OkHttp would open a connection. */
final class HttpTunnel extends EventListener implements Interceptor {
  private final World world;
  private Fiber caller;
  private JsonObject reply;

  private HttpTunnel(World world) {
    this.world = world;
  }

  /** OkHttp's own links for redirects, retries, headers and gzip come after any that are added, so are added again. */
  static Call call(World world, OkHttpClient client, Request request) {
    ClientSettings.checkForCall(client);
    HttpTunnel tunnel = new HttpTunnel(world);
    return client.newBuilder()
        .addInterceptor(new RetryAndFollowUpInterceptor(client))
        .addInterceptor(new BridgeInterceptor(client.cookieJar()))
        .addInterceptor(tunnel)
        .eventListener(tunnel)
        .build()
        .newCall(request);
  }

  @Override
  public Response intercept(Chain chain) throws IOException {
    Request request = chain.request();
    Buffer body = new Buffer();
    if (request.body() != null) request.body().writeTo(body);
    caller = Fiber.current();
    reply = null;
    int id = world.receiveWith(event -> {
      reply = event;
      world.scheduler.wake(caller);
    });
    world.send("type", "http.request", "id", id, "method", request.method(), "url", request.url().toString(),
        "headers", Wire.encode(request.headers()), "body", body.readByteArray());
    world.scheduler.await(() -> reply != null || chain.call().isCanceled(), chain.readTimeoutMillis());
    world.receivers.remove(id);
    if (reply == null) {
      world.send("type", "http.abort", "id", id);
      throw chain.call().isCanceled() ? new IOException("Canceled") : new SocketTimeoutException("timeout");
    }
    if (reply.has("fault")) throw Wire.faultOf(reply, request.url());
    return responseTo(request);
  }

  @Override
  public void canceled(Call call) {
    if (caller != null) world.scheduler.wake(caller);
  }

  private Response responseTo(Request request) throws ProtocolException {
    int status = reply.get("status").getAsInt();
    // OkHttp would ask the connection whether it has a proxy.
    if (status == HttpURLConnection.HTTP_PROXY_AUTH) {
      throw new ProtocolException("Received HTTP_PROXY_AUTH (407) code while not using proxy");
    }
    Headers headers = Wire.headersOf(reply);
    MediaType type = headers.get("Content-Type") == null ? null : MediaType.parse(headers.get("Content-Type"));
    // HTTP/2 has no reason phrase.
    return new Response.Builder().request(request).protocol(Protocol.HTTP_2).code(status).message("")
        .headers(headers).body(ResponseBody.create(Json.bytes(reply, "body"), type)).build();
  }
}
