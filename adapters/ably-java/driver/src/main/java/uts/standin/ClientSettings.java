package uts.standin;

import okhttp3.OkHttpClient;

/** Ends the test in an error if an OkHttp client has a setting that the tunnels would ignore. */
final class ClientSettings {
  private ClientSettings() {}

  static void checkForCall(OkHttpClient client) {
    checkShared(client);
    refuse(client.cache() != null, "cache");
    refuse(!client.networkInterceptors().isEmpty(), "network interceptors");
  }

  static void checkForSocket(OkHttpClient client) {
    checkShared(client);
    refuse(client.pingIntervalMillis() > 0, "pingInterval");
    refuse(!client.interceptors().isEmpty(), "interceptors on a WebSocket");
  }

  private static void checkShared(OkHttpClient client) {
    refuse(client.proxy() != null && client.proxy().address() != null, "proxy");
    refuse(client.callTimeoutMillis() > 0, "callTimeout");
  }

  private static void refuse(boolean isSet, String setting) {
    if (isSet) Hooks.gap("OkHttp's " + setting);
  }
}
