/** Six fields and eight methods. Each part also uses the one before it, so that the parts cannot be analysed apart. */
function part(n) {
  return `
  private int count${n};
  private long total${n};
  private int result${n};
  private volatile boolean ready${n};
  private volatile List<String> names${n};
  private boolean stopped${n};

  public synchronized void add${n}(int amount) {
    record${n}(amount);
    ${n > 0 ? `record${n - 1}(amount);` : ''}
  }

  private void record${n}(int amount) {
    count${n} += amount;
    updates++;
  }

  public int count${n}() {
    return count${n};
  }

  public long grow${n}(long amount) {
    lock.lock();
    try {
      total${n} += amount;
      return total${n};
    } finally {
      lock.unlock();
    }
  }

  public List<String> names${n}() {
    if (names${n} == null) {
      synchronized (this) {
        if (names${n} == null) {
          List<String> fresh = new ArrayList<>();
          fresh.add("first");
          names${n} = fresh;
        }
      }
    }
    return names${n};
  }

  public void start${n}() {
    new Thread(() -> {
      while (!stopped${n}) {
        add${n}(1);
      }
      result${n} = (int) grow${n}(1);
      ready${n} = true;
    }).start();
  }

  public void stop${n}() {
    stopped${n} = true;
  }

  public int result${n}() {
    return ready${n} ? result${n} : 0;
  }
`;
}

/** A class named `Generated` with locks, volatiles, threads, helpers and some faults, all in proportion to `parts`. */
export function generatedClass(parts) {
  return `import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

public class Generated {
  private final ReentrantLock lock = new ReentrantLock();
  private int updates;
${Array.from({ length: parts }, (_, n) => part(n)).join('')}}
`;
}
