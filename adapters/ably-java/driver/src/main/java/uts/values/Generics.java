package uts.values;

import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;

/** Works out declared types, so that `EventEmitter.on` on a connection is seen to take a connection's listener. */
final class Generics {
  private Generics() {}

  /** What a type variable of one of `owner`'s superclasses stands for. Any other type is itself. */
  static Type resolve(Type type, Class<?> owner) {
    if (!(type instanceof TypeVariable<?> variable)) return type;
    for (Class<?> each = owner; each != null; each = each.getSuperclass()) {
      if (each.getGenericSuperclass() instanceof ParameterizedType base
          && base.getRawType() == variable.getGenericDeclaration()) {
        int index = List.of(each.getSuperclass().getTypeParameters()).indexOf(variable);
        return resolve(base.getActualTypeArguments()[index], owner);
      }
    }
    return type;
  }

  static Class<?> erase(Type type) {
    if (type instanceof Class<?> plain) return plain;
    if (type instanceof ParameterizedType generic) return erase(generic.getRawType());
    if (type instanceof GenericArrayType array) {
      return Array.newInstance(erase(array.getGenericComponentType()), 0).getClass();
    }
    return Object.class;
  }
}
