package uts.standin;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a method of `Hooks` that the SDK calls in place of a library's. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Replaces {
  /** The class of a static method. Without it, the method is one of the first parameter's. */
  Class<?> value() default void.class;

  /** The library's name for it, where that differs. */
  String name() default "";
}
