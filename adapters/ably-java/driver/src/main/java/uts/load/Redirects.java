package uts.load;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;
import uts.standin.Hooks;
import uts.standin.Replaces;
import uts.standin.ThreadPoolExecutor;
import uts.standin.Timer;
import uts.standin.TimerTask;

/** Which of the SDK's uses of its libraries go to a stand-in, and which would escape the scheduler. */
final class Redirects {
  static final String HOOKS = Type.getInternalName(Hooks.class);

  static final Map<String, Class<?>> CLASSES = Map.of(
      "java/util/Timer", Timer.class,
      "java/util/TimerTask", TimerTask.class,
      "java/util/concurrent/ThreadPoolExecutor", ThreadPoolExecutor.class);

  /** Constructors without parameters, and the hook that gives the `long` which their sibling takes. */
  static final Map<String, String> CONSTRUCTORS =
      Map.of("java/util/Date", "currentTimeMillis", "java/util/Random", "seed");

  /** Whatever else reads real time, blocks, starts a thread, draws a random number or opens a socket. */
  private static final Pattern GAPS = Pattern.compile(String.join("|",
      "java/lang/Object\\.wait",
      "java/lang/Thread\\.(join|sleep|isAlive|isInterrupted|holdsLock|startVirtualThread|ofVirtual|ofPlatform)",
      "java/time/(\\w+\\.now|Clock\\.system\\w*)",
      "java/util/Calendar\\.getInstance",
      "java/security/SecureRandom\\.(next\\w+|generateSeed)",
      "java/util/concurrent/(Executors|CompletableFuture|CountDownLatch|CyclicBarrier|Semaphore|Phaser)\\..*",
      "java/util/concurrent/(ForkJoin\\w+|Scheduled\\w+|ThreadLocalRandom|locks/\\w+)\\..*",
      "java/util/concurrent/(Future\\w*\\.get|TimeUnit\\.(sleep|timed\\w+)|\\w*Blocking\\w+\\.(take|put)\\w*)",
      "java/net/(\\w*Socket|\\w*URLConnection|InetAddress|http/\\w+)\\..*",
      "java/net/URL\\.open\\w+",
      "java/nio/channels/\\w*(Socket|Datagram)Channel\\..*",
      "javax/net/(ssl/)?\\w*SocketFactory\\.createSocket",
      "okhttp3/(Call\\.enqueue|(Call|WebSocket)\\$Factory\\..*)"));

  private static final Map<String, Method> METHODS = new HashMap<>();

  static {
    for (Method hook : Hooks.class.getMethods()) {
      Replaces replaces = hook.getAnnotation(Replaces.class);
      if (replaces == null) continue;
      boolean isStatic = replaces.value() != void.class;
      Type[] all = Type.getArgumentTypes(hook);
      Type[] parameters = isStatic ? all : Arrays.copyOfRange(all, 1, all.length);
      String owner = Type.getInternalName(isStatic ? replaces.value() : hook.getParameterTypes()[0]);
      String name = replaces.name().isEmpty() ? hook.getName() : replaces.name();
      METHODS.put(owner + "." + name + Type.getMethodDescriptor(Type.getReturnType(hook), parameters), hook);
    }
  }

  private Redirects() {}

  /** Null if the call stays as it is. */
  static Method hookFor(String owner, String name, String descriptor) {
    return METHODS.getOrDefault(owner + "." + name + descriptor, METHODS.get("java/lang/Object." + name + descriptor));
  }

  static boolean isGap(String owner, String name, String descriptor) {
    Class<?> standIn = CLASSES.get(owner);
    if (standIn == null) return GAPS.matcher(owner + "." + name).matches();
    String wanted = name + descriptor.replace("java/util/TimerTask", Type.getInternalName(TimerTask.class));
    return Arrays.stream(standIn.getMethods()).noneMatch(m -> wanted.equals(m.getName() + Type.getMethodDescriptor(m)))
        && Arrays.stream(standIn.getConstructors())
            .noneMatch(c -> wanted.equals("<init>" + Type.getConstructorDescriptor(c)));
  }
}
