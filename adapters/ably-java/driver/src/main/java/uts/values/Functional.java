package uts.values;

/** A value that can stand for any interface of the right shape: a function of the spec, or a completion. */
interface Functional {
  boolean fits(Class<?> type);

  Object as(Class<?> type);
}
