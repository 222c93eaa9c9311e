package io.ably.probe;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import okio.ByteString;

/** Uses the JDK and OkHttp as an SDK would, and says what happened. It runs by itself, and as the driver's SDK. */
public final class Probe extends WebSocketListener {
  private final List<String> log = new ArrayList<>();
  private final String url;
  private boolean ended;

  private Probe(String url) {
    this.url = url;
  }

  public static void main(String[] urls) throws Exception {
    for (String url : urls) System.out.println(run(url));
    System.exit(0);
  }

  public static String run(String url) throws Exception {
    if (url.startsWith("http")) return post(url);
    return url.startsWith("ws") ? new Probe(url).talk() : threads();
  }

  private static String post(String url) {
    int limit = url.endsWith("/silent") ? 1000 : 50_000;
    OkHttpClient client = new OkHttpClient.Builder().readTimeout(limit, TimeUnit.MILLISECONDS).build();
    RequestBody body = RequestBody.create(new byte[] {'h', 'i'}, MediaType.parse("text/plain"));
    Request request = new Request.Builder().url(url + "?q=a b").header("Authorization", "Basic x").post(body).build();
    try (Response response = client.newCall(request).execute()) {
      return response.code() + " " + response.headers("link") + " " + response.body().contentType() + " "
          + response.body().string();
    } catch (IOException error) {
      return error.getClass().getName();
    }
  }

  private synchronized String talk() throws InterruptedException {
    new OkHttpClient.Builder().readTimeout(50, TimeUnit.SECONDS).build()
        .newWebSocket(new Request.Builder().url(url).build(), this);
    while (!ended) wait();
    // Whatever else is going to be said.
    wait(200);
    return log.toString();
  }

  private synchronized void note(String event, boolean isLast) {
    log.add(event);
    if (!isLast || ended) return;
    ended = true;
    notifyAll();
  }

  @Override
  public void onOpen(WebSocket socket, Response response) {
    note("open " + response.code(), false);
    if (url.endsWith("/cancel")) socket.cancel();
    else socket.send("hello");
  }

  @Override
  public void onMessage(WebSocket socket, String text) {
    note(text, false);
    if (url.endsWith("/throw")) throw new IllegalStateException();
    socket.send(ByteString.of((byte) 1));
  }

  @Override
  public void onMessage(WebSocket socket, ByteString bytes) {
    note(bytes.hex() + " " + socket.close(1000, "bye") + " " + socket.send("late"), false);
  }

  @Override
  public void onClosing(WebSocket socket, int code, String reason) {
    note("closing " + code + " " + reason, url.endsWith("/unanswered"));
    if (url.endsWith("/answered")) socket.close(1000, null);
  }

  @Override
  public void onClosed(WebSocket socket, int code, String reason) {
    note("closed " + code, true);
  }

  @Override
  public void onFailure(WebSocket socket, Throwable error, Response response) {
    note(error.getClass().getName(), true);
  }

  private static String threads() throws InterruptedException {
    List<String> log = new ArrayList<>();
    Timer timer = new Timer();
    TimerTask cancelled = task(log, "cancelled");
    synchronized (log) {
      timer.schedule(cancelled, 40_000);
      timer.schedule(task(log, "timer"), 20);
      log.add(cancelled.cancel() + " " + cancelled.cancel());
      while (!log.contains("timer")) log.wait();
      Thread waiter = Thread.currentThread();
      new Thread(waiter::interrupt).start();
      try {
        log.wait();
      } catch (InterruptedException expected) {
        log.add("interrupted " + Thread.interrupted());
      }
    }
    timer.cancel();
    try {
      timer.schedule(task(log, "late"), 1);
    } catch (IllegalStateException refused) {
      log.add(refused.getMessage());
    }
    return log.toString();
  }

  private static TimerTask task(List<String> log, String name) {
    return new TimerTask() {
      @Override
      public void run() {
        synchronized (log) {
          log.add(name);
          log.notifyAll();
        }
      }
    };
  }

  /** Does something that has no stand-in, and swallows the consequence, as the SDK does. */
  public static void escape(String how, int port) {
    try {
      switch (how) {
        case "socket" -> new Socket("127.0.0.1", port).close();
        case "reflection" -> Socket.class.getConstructor(String.class, int.class).newInstance("127.0.0.1", port);
        case "latch" -> new CountDownLatch(0).await();
        case "setting" -> new OkHttpClient.Builder().callTimeout(1, TimeUnit.SECONDS).build()
            .newCall(new Request.Builder().url("http://127.0.0.1:" + port).build());
        default -> Absent.use();
      }
    } catch (Throwable swallowed) {
      return;
    }
  }
}

/** The test deletes this class. */
final class Absent {
  static void use() {}
}
