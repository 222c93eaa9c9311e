package uts.load;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;

/** Gives each session its own values of the SDK's static variables, such as the log level that every client sets. */
public final class Statics {
  private final List<Field> fields = new ArrayList<>();
  private final Object[] initial;
  private Object[] inUse;

  public Statics(SdkLoader loader) throws IllegalAccessException {
    for (String name : loader.names()) {
      if (!hasVariable(loader.read(name))) continue;
      for (Field field : loader.load(name).getDeclaredFields()) {
        if (isVariable(field.getModifiers()) && field.trySetAccessible()) fields.add(field);
      }
    }
    initial = new Object[fields.size()];
    for (int index = 0; index < initial.length; index++) initial[index] = fields.get(index).get(null);
    inUse = fresh();
  }

  public Object[] fresh() {
    return initial.clone();
  }

  /** Puts a session's values in place, and saves those of the session before it. */
  public void use(Object[] values) {
    if (values == inUse) return;
    try {
      for (int index = 0; index < values.length; index++) {
        inUse[index] = fields.get(index).get(null);
        fields.get(index).set(null, values[index]);
      }
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
    inUse = values;
  }

  private static boolean isVariable(int modifiers) {
    return Modifier.isStatic(modifiers) && !Modifier.isFinal(modifiers);
  }

  private static boolean hasVariable(ClassReader reader) {
    boolean[] found = {false};
    reader.accept(new ClassVisitor(Opcodes.ASM9) {
      @Override
      public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
        found[0] |= isVariable(access);
        return null;
      }
    }, ClassReader.SKIP_CODE);
    return found[0];
  }
}
