package uts.standin;

import okhttp3.HttpUrl;
import okhttp3.Request;
import okhttp3.Response;

/** The requests that OkHttp makes by itself, in answer to a response. */
final class FollowUps {
  static final int MOST = 20;

  private FollowUps() {}

  /** Null if the response goes to the caller. `previous` is the status of the response before it. */
  static Request after(Response response, int previous) {
    String delay = response.header("Retry-After");
    boolean atOnce = delay != null && delay.matches("0+");
    return switch (response.code()) {
      case 300, 301, 302, 303, 307, 308 -> redirect(response);
      case 408 -> previous != 408 && (delay == null || atOnce) ? response.request() : null;
      case 503 -> previous != 503 && atOnce ? response.request() : null;
      default -> null;
    };
  }

  private static Request redirect(Response response) {
    Request request = response.request();
    String location = response.header("Location");
    HttpUrl from = request.url();
    HttpUrl to = location == null ? null : from.resolve(location);
    if (to == null) return null;
    Request.Builder next = request.newBuilder().url(to);
    if (response.code() < 307 && !request.method().matches("GET|HEAD|PROPFIND")) {
      next.get().removeHeader("Content-Length").removeHeader("Content-Type");
    }
    boolean sameOrigin = to.host().equals(from.host()) && to.port() == from.port() && to.isHttps() == from.isHttps();
    return (sameOrigin ? next : next.removeHeader("Authorization")).build();
  }
}
