/** The most levels that code may nest. Each link of a chain such as `a.b.c` or `a + b + c` is a level. */
export const nestingLimit = 100;

/** The most characters in one block. */
export const blockLengthLimit = 250_000;
