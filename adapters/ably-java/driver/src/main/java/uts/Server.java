package uts;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.objectweb.asm.Opcodes;
import uts.load.SdkLoader;
import uts.load.Statics;
import uts.rpc.Json;
import uts.rpc.Peer;
import uts.schedule.World;
import uts.values.Members;

/** Routes the runner's requests to sessions. */
final class Server {
  private static final Set<String> SESSION_METHODS =
      Set.of("evaluate", "recall", "advance", "echo", "watch", "deliver", "resolve", "step", "close");

  private final Peer peer;
  private final SdkLoader loader;
  private final Statics statics;
  private final Map<Integer, Session> sessions = new HashMap<>();
  /** The internal name of each class that a binding table can name. */
  private final Map<String, String> exports = new TreeMap<>(Map.of(
      "java.lang.Throwable", "java/lang/Throwable",
      "java.lang.RuntimeException", "java/lang/RuntimeException",
      "uts.Arguments", "uts/values/Arguments",
      "uts.PresenceMap", "uts/values/PresenceMap",
      "uts.LocalPresenceMap", "uts/values/LocalPresenceMap"));

  Server(Peer peer, SdkLoader loader) throws IllegalAccessException {
    this.peer = peer;
    this.loader = loader;
    statics = new Statics(loader);
    for (String name : loader.names()) {
      int access = loader.read(name).getAccess();
      if ((access & Opcodes.ACC_PUBLIC) != 0) exports.put(name.replaceAll("[/$]", "."), name);
      if ((access & Opcodes.ACC_ENUM) != 0) fixHashes(loader.load(name));
    }
  }

  /** A constant's hash is drawn by the first thread to ask, so the order of a HashSet would depend on earlier tests. */
  private static void fixHashes(Class<?> type) {
    if (type.isEnum()) Arrays.stream(type.getEnumConstants()).forEach(System::identityHashCode);
  }

  JsonObject serve(String method, JsonObject params) {
    if ("initialize".equals(method)) return handshake();
    if (!"open".equals(method) && !SESSION_METHODS.contains(method)) return null;
    int id = params.get("session").getAsInt();
    if ("close".equals(method)) return sessions.remove(id).serve(method, params);
    if (!"open".equals(method)) return sessions.get(id).serve(method, params);
    World world = new World(peer, id, params.get("seed").getAsLong(), params.get("now").getAsDouble());
    sessions.put(id, new Session(world, this::export, statics));
    return Json.of("idle", true);
  }

  private Class<?> export(String name) {
    return exports.containsKey(name) ? loader.load(exports.get(name)) : null;
  }

  private JsonObject handshake() {
    Object version = Members.get(loader.load("io/ably/lib/BuildConfig"), "VERSION");
    return Json.of(
        "protocolVersion", 1,
        "sdk", Json.of("name", "ably-java", "version", version),
        "capabilities", list(Set.of("concurrent-sessions", "native-names", "recall")),
        "exports", list(exports.keySet()),
        "lacks", Json.of(
            "ping-frames", "OkHttp answers ping frames without telling ably-java",
            "network-events", "Only ably-java's Android build hears of the operating system's network changes"));
  }

  private static JsonArray list(Set<String> names) {
    JsonArray list = new JsonArray();
    names.stream().sorted().forEach(list::add);
    return list;
  }
}
