package uts.values;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads, writes and calls members by name. A class stands for its static members. `~` marks a private one. */
public final class Members {
  /** Reflection's order differs between runs. Overloads that take `Object` come last. */
  private static final Comparator<Executable> PREFERENCE = Comparator
      .comparing((Executable each) -> each.isAnnotationPresent(Deprecated.class))
      .thenComparingLong(each -> Arrays.stream(each.getParameterTypes()).filter(Object.class::equals).count())
      .thenComparing(Executable::toString);
  private static final Map<List<Object>, List<Executable>> METHODS = new HashMap<>();

  private Members() {}

  static boolean has(Object target, String name) {
    return field(target, name) != null || !methods(target, name).isEmpty() || getter(target, name) != null;
  }

  /** A field, else its getter. */
  public static Object get(Object target, String name) {
    Field field = field(target, name);
    try {
      if (field != null) return field.get(target);
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
    Executable getter = getter(target, name);
    if (getter == null) throw absent(target, name);
    return invoke(getter, target);
  }

  static void set(Object target, String name, Object value) {
    Field field = field(target, name);
    if (field == null && getter(target, name) == null) throw absent(target, name);
    if (field == null || Modifier.isFinal(field.getModifiers()) && !name.startsWith("~")) {
      throw Refusal.unsupported(nameOf(target, name) + " is read-only");
    }
    // A number or a flag cannot be absent, so it keeps the SDK's default.
    if (value == null && field.getType().isPrimitive()) return;
    Object converted = Coercion.to(field.getGenericType(), value);
    if (converted == Coercion.UNFIT) {
      throw Refusal.unsupported(nameOf(target, name) + " cannot hold this " + Plain.describe(value));
    }
    try {
      field.set(target, converted);
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
  }

  /** The methods of this name or, with no name, the constructors. There is at least one. */
  static List<Executable> overloads(Object target, String name) {
    List<Executable> found = methods(target, name);
    if (found.isEmpty()) throw absent(target, name == null ? "constructor" : name);
    return found;
  }

  /** Calls the first overload that can take the arguments or, with no name, such a constructor. */
  static Object call(Object target, String name, List<Object> args) {
    List<Executable> overloads = overloads(target, name);
    String called = nameOf(target, name == null ? "constructor" : name);
    int most = overloads.stream().mapToInt(Executable::getParameterCount).max().orElse(0);
    if (args.size() > most) throw Refusal.missing(called + " takes at most " + most + " arguments", most);
    boolean rightCount = false;
    for (Executable overload : overloads) {
      List<Object> given = new ArrayList<>(args);
      boolean lacksOnlyVarargs = overload.isVarArgs() && given.size() == overload.getParameterCount() - 1;
      if (lacksOnlyVarargs) given.add(new Plain.Items(List.of()));
      if (given.size() != overload.getParameterCount()) continue;
      rightCount = true;
      Type[] types = overload.getGenericParameterTypes();
      Object[] converted = new Object[types.length];
      Arrays.setAll(converted, at -> Coercion.to(Generics.resolve(types[at], classOf(target)), given.get(at)));
      if (!Arrays.asList(converted).contains(Coercion.UNFIT)) return invoke(overload, target, converted);
    }
    String reason = called + " cannot take " + args.stream().map(Plain::describe).toList();
    throw rightCount ? Refusal.unsupported(reason) : Refusal.missing(reason, -1);
  }

  static Object invoke(Executable executable, Object target, Object... args) {
    try {
      executable.trySetAccessible();
      return executable instanceof Method method
          ? method.invoke(target, args)
          : ((Constructor<?>) executable).newInstance(args);
    } catch (InvocationTargetException error) {
      // The driver's own helpers are called this way too.
      if (error.getCause() instanceof Refusal || error.getCause() instanceof Thrown) {
        throw (RuntimeException) error.getCause();
      }
      throw new Thrown(error.getCause());
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  /** Whether a class is just a key and a value. */
  static boolean isPair(Class<?> type) {
    return Arrays.stream(type.getFields()).map(Field::getName).sorted().toList().equals(List.of("key", "value"));
  }

  private static Field field(Object target, String name) {
    boolean hidden = name.startsWith("~");
    for (Class<?> owner : lineage(target)) {
      for (Field field : owner.getDeclaredFields()) {
        boolean reachable = hidden || Modifier.isPublic(field.getModifiers());
        if (reachable && field.getName().equals(hidden ? name.substring(1) : name)
            && (!(target instanceof Class) || Modifier.isStatic(field.getModifiers())) && field.trySetAccessible()) {
          return field;
        }
      }
    }
    return null;
  }

  private static Executable getter(Object target, String name) {
    String suffix = Character.toUpperCase(name.charAt(0)) + name.substring(1);
    return Stream.of("get" + suffix, "is" + suffix).flatMap(each -> methods(target, each).stream())
        .filter(method -> method.getParameterCount() == 0).findFirst().orElse(null);
  }

  private static List<Executable> methods(Object target, String name) {
    Class<?> type = classOf(target);
    return METHODS.computeIfAbsent(List.of(type, String.valueOf(name), target instanceof Class), key -> {
      if (name == null) return Stream.<Executable>of(type.getConstructors()).sorted(PREFERENCE).toList();
      Stream<Method> all = name.startsWith("~")
          ? lineage(target).stream().flatMap(owner -> Stream.of(owner.getDeclaredMethods()))
          : Stream.of(type.getMethods());
      return all.filter(method -> method.getName().equals(name.replace("~", "")))
          .filter(method -> !(target instanceof Class) || Modifier.isStatic(method.getModifiers()))
          .sorted(Comparator.comparing(Method::isBridge).thenComparing(PREFERENCE)).collect(Collectors.toList());
    });
  }

  static List<Class<?>> lineage(Object target) {
    return Stream.<Class<?>>iterate(classOf(target), each -> each != null, Class::getSuperclass).toList();
  }

  private static Class<?> classOf(Object target) {
    return target instanceof Class<?> type ? type : target.getClass();
  }

  private static String nameOf(Object target, String name) {
    return "ably-java's " + classOf(target).getSimpleName() + "." + name;
  }

  private static Refusal absent(Object target, String name) {
    String owner = "ably-java's " + classOf(target).getSimpleName();
    return name.startsWith("~")
        ? Refusal.unsupported("this version of " + owner + " has no private " + name.substring(1))
        : Refusal.missing(owner + " has no " + name, name);
  }
}
