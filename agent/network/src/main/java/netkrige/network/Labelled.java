package netkrige.network;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** An enum whose constants users see, and write, in lower case. */
public interface Labelled {
  String name();

  default String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static List<String> labels(Enum<?>[] constants) {
    return Stream.of(constants).map(each -> each.name().toLowerCase(Locale.ROOT)).toList();
  }
}
