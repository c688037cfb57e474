package netkrige.daemon.report;

import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Names the step that a command is at, for the {@link ProgressLine}. Steps may be nested. */
public final class Progress implements AutoCloseable {
  private static final Deque<Progress> INNERMOST_FIRST = new ConcurrentLinkedDeque<>();

  private volatile @Nullable Supplier<String> text;

  public Progress() {
    INNERMOST_FIRST.push(this);
  }

  /** Does some work as one step. */
  public static <T> T during(String step, Supplier<T> work) {
    try (Progress progress = new Progress()) {
      progress.show(() -> step);
      return work.get();
    }
  }

  /** Cheap enough for every slot. Another thread asks for the text, when it draws the line. */
  public void show(Supplier<String> step) {
    text = step;
  }

  static String presentStep() {
    return INNERMOST_FIRST.stream()
        .map(each -> each.text)
        .filter(Objects::nonNull)
        .findFirst()
        .map(Supplier::get)
        .orElse("Working");
  }

  @Override
  public void close() {
    INNERMOST_FIRST.remove(this);
  }
}
