package netkrige.collector.rates;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import netkrige.config.PortPattern;
import org.jspecify.annotations.Nullable;

/**
 * An interface, by the names that a config may use for it. Its series is called {@code name}.
 *
 * @param isCountedByOthers whether other ports of its router's edge count the same traffic, as a
 *     bundle and its members do
 */
public record Port(String name, String description, String alias, boolean isCountedByOthers) {
  private static final List<BiPredicate<Port, String>> NAMINGS =
      List.of(
          (port, wanted) -> port.name.equals(wanted),
          (port, wanted) -> port.description.equals(wanted),
          (port, wanted) -> port.alias.equals(wanted),
          (port, wanted) ->
              PortSpelling.areAlike(wanted, port.name)
                  || PortSpelling.areAlike(wanted, port.description));

  public Port(String name, String description, String alias) {
    this(name, description, alias, false);
  }

  public Port countedByOthers() {
    return new Port(name, description, alias, true);
  }

  /**
   * The position of the one port with this name, else description, else alias, else another
   * spelling of the first two; -1 if there is none, or more than one.
   */
  public static int find(List<Port> ports, String wanted) {
    int[] found = candidates(ports, wanted);
    return found.length == 1 ? found[0] : -1;
  }

  /** The positions of the ports that fit a name equally well. */
  public static int[] candidates(List<Port> ports, String wanted) {
    for (BiPredicate<Port, String> naming : NAMINGS) {
      int[] found =
          IntStream.range(0, ports.size()).filter(i -> naming.test(ports.get(i), wanted)).toArray();
      if (found.length > 0) {
        return found;
      }
    }
    return new int[0];
  }

  /** What operators call its description: ifAlias, else an ifDescr that is not just its name. */
  public @Nullable String label() {
    return !alias.isBlank()
        ? alias
        : description.isBlank() || description.equals(name) ? null : description;
  }

  /** The parent's name for a subinterface such as xe-0/1/0.100; else its own. */
  public String parentName() {
    return name.replaceFirst("\\.\\d+$", "");
  }

  /** The positions of the ports that a pattern stands for. */
  public static IntStream matching(List<Port> ports, PortPattern pattern) {
    if (pattern.isLiteral()) {
      return IntStream.of(find(ports, pattern.text())).filter(i -> i >= 0);
    }
    return IntStream.range(0, ports.size()).filter(i -> pattern.matches(ports.get(i).name()));
  }
}
