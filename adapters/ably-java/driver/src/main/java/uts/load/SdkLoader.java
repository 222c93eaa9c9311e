package uts.load;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import uts.schedule.Fiber;
import uts.standin.Hooks;

/** Loads the SDK from its jars and class folders, which stay as they are on disk. */
public final class SdkLoader extends ClassLoader {
  private static final String SUFFIX = ".class";

  /** By internal name. */
  private final Map<String, byte[]> classes = new TreeMap<>();

  /** Of two places that have a class, the first wins. */
  public SdkLoader(List<Path> places) throws IOException {
    super(SdkLoader.class.getClassLoader());
    for (Path place : places) {
      Path root = Files.isDirectory(place) ? place : FileSystems.newFileSystem(place).getPath("/");
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file : files.toList()) {
          String name = root.relativize(file).toString().replace('\\', '/');
          if (!name.startsWith("io/ably/") || !name.endsWith(SUFFIX)) continue;
          classes.putIfAbsent(name.substring(0, name.length() - SUFFIX.length()), Files.readAllBytes(file));
        }
      }
    }
  }

  /** The internal names of the SDK's classes. */
  public Set<String> names() {
    return classes.keySet();
  }

  public ClassReader read(String name) {
    return new ClassReader(classes.get(name));
  }

  /** Loads and initialises a class, by its internal name. */
  public Class<?> load(String name) {
    try {
      return Class.forName(name.replace('/', '.'), true, this);
    } catch (ClassNotFoundException error) {
      throw new IllegalStateException(error);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    byte[] original = classes.get(name.replace('.', '/'));
    if (original == null) {
      if (Fiber.current() != null && !isProbe()) Hooks.gap("the class " + name);
      throw new ClassNotFoundException(name);
    }
    byte[] rewritten = ClassRewriter.rewrite(original, this::libraryBase);
    return defineClass(name, rewritten, 0, rewritten.length);
  }

  /** Whether the SDK is only asking if an optional class is there, as it does for engines, plugins and Android. */
  private static boolean isProbe() {
    return StackWalker.getInstance().walk(frames -> frames
        .dropWhile(frame -> frame.getClassName().endsWith("Loader"))
        .findFirst().filter(frame -> frame.getMethodName().startsWith("forName")).isPresent());
  }

  private String libraryBase(String name) {
    return classes.containsKey(name) ? libraryBase(read(name).getSuperName()) : name;
  }
}
