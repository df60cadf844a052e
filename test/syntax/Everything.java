package sample.syntax;

import static java.util.Objects.*;
import java.util.function.Function;
import module java.base;

/** Uses most of the grammar, as seed for the property tests. It need not compile. */
@SuppressWarnings({"a", "b" + "c"})
public sealed class Everything<T extends Comparable<? super T> & Cloneable> extends Base<T[]> implements A, B
    permits Everything.Inner {
  private static final long[][] TABLE = {{1L, -0x7F}, {}, {'\n', 0b1,},};
  @Marker(name = "x", size = 1 << 2) volatile Map<String, List<int[]>> first = new HashMap<>(), second[];
  String text = """
      a "quoted" \
      line""";

  static { count = 0; }

  Everything(int size, T... rest) throws Failure {
    if (size < 0) throw new Failure("size " + size);
    super(size >>> 1, (T) rest[0]);
  }

  enum Color implements A {
    RED(1) { @Override int shade() { return ++level; } }, GREEN;
    int shade() { return 0; }
  }

  record Point(int x, @Marker double y) { Point { assert x >= 0 : "x"; } }

  @interface Marker { String name() default ""; int[] sizes() default {1, 2}; }

  non-sealed class Inner extends Everything<T> { Inner() { Everything.this.super(1); } }

  synchronized <R> R visit(final Object item, Function<? super T, R> mapper) {
    outer:
    for (int i = 0, n = TABLE.length; i < n; i++, --n) {
      for (var cell : TABLE[i]) if (cell > 1 && !done) continue outer; else if (cell == 0) break; else total += cell;
      do { (this.count)--; } while ((count & 1) != 0);
    }
    try (var in = open(); this.out) {
      synchronized (lock) { while (first == null) lock.wait(); }
    } catch (IllegalStateException | java.io.IOException _) {
      listeners.forEach(each -> { each.accept(this); });
    } finally {
      pool.execute(new Runnable() { int runs; public void run() { runs = (int) -(runs) + 1; } });
    }
    class Local { Class<?> type = int[].class; }
    switch (count) { case 1, 2: count = 3; default: break; }
    int[] sizes = new int[count >> 2];
    return switch (item) {
      case Point(int x, var _) when x > 0 -> Stream.<R>of().map(this::visit).toArray(Object[]::new);
      case String s -> { yield s.isEmpty() ? null : mapper.apply((T & A) s); }
      case null, default -> item instanceof Integer n && n < 2.5e3 ? (a, b) -> a : null;
    };
  }
}
