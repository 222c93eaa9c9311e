package uts.values;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** A value that can stand for any interface of the right shape: a function of the spec, or a completion. */
interface Functional {
  boolean fits(Class<?> type);

  Object as(Class<?> type);

  static Object implement(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }
}
