package netkrige.datasource.query;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.PortState;
import netkrige.network.Labelled;
import netkrige.network.PortStatus;

/** The table of the recorded ports, as of the last slot. */
public final class PortTable {
  /** An answer is built in memory, of which a large collector has little to spare. */
  private static final int MAX_ROWS = 20_000;

  private PortTable() {}

  public static Frame of(Query query) {
    Comparator<PortStatus> order =
        query.text("sort").map(PortOrder::named).orElse(Comparator.comparingInt(unused -> 0));
    int top = (int) Math.min(MAX_ROWS, query.number("top", MAX_ROWS, 1, Integer.MAX_VALUE));
    boolean isLate = query.source().isLate();
    FirstRows<PortStatus> first = new FirstRows<>(top, order);
    query
        .source()
        .ports()
        .map(port -> isLate ? port.unread() : port)
        .filter(chosen(query))
        .forEachOrdered(first::offer);
    String cut = "%s ports match, and the first %s are shown".formatted(first.offered(), top);
    return new TableFrame<>("interfaces", first.rows())
        .text("router", PortStatus::router)
        .text("interface", PortStatus::name)
        .text("description", PortStatus::description)
        .bps("speed_bps", PortStatus::speedBps)
        .bps("in_bps", PortStatus::inBps)
        .bps("out_bps", PortStatus::outBps)
        .flagOrNull("up", PortStatus::isUp)
        .share("utilization", PortStatus::utilization)
        .number("errors_ps", "cps", PortStatus::errorsPs)
        .number("discards_ps", "cps", PortStatus::discardsPs)
        .text("state", port -> PortState.of(port).label())
        .text("link", PortStatus::link)
        .time("time", PortStatus::time)
        .frame()
        .notice(first.offered() > top ? cut : null)
        .notice(isLate ? "there is no recent slot, so no port has a rate" : null);
  }

  private static Predicate<PortStatus> chosen(Query query) {
    Set<String> routers = query.routerNames().orElse(Set.of());
    Set<String> names = Set.copyOf(query.texts("interface"));
    Set<String> links = links(query).orElse(Set.of());
    List<String> labels = Labelled.labels(PortState.values());
    Set<String> states =
        NameChoice.chosen(query.payload().path("state"), "state", labels::contains)
            .orElse(Set.of());
    List<String> words =
        query.texts("search").stream()
            .flatMap(text -> Stream.of(text.toLowerCase(Locale.ROOT).split("\\s+")))
            .filter(word -> !word.isEmpty())
            .distinct()
            .toList();
    return port ->
        (routers.isEmpty() || routers.contains(port.router()))
            && (names.isEmpty() || names.contains(port.name()))
            && (links.isEmpty()
                || (port.link() != null
                    && (links.contains(port.link()) || links.contains(port.reverseLink()))))
            && (states.isEmpty() || states.contains(PortState.of(port).label()))
            && (words.isEmpty() || hasAll(port, words));
  }

  /** A collector models no link, and knows only those of its ports. */
  private static Optional<Set<String>> links(Query query) {
    if (!query.payload().has("link")) {
      return Optional.empty();
    }
    NetworkSource source = query.source();
    Stream<String> known =
        source.links().isEmpty()
            ? source
                .ports()
                .filter(port -> port.link() != null)
                .flatMap(port -> Stream.of(port.link(), port.reverseLink()))
            : source.links().stream().map(LinkStatus::name);
    return NameChoice.chosen(
        query.payload().path("link"), "link", known.collect(Collectors.toSet())::contains);
  }

  private static boolean hasAll(PortStatus port, List<String> words) {
    String text =
        (port.router() + " " + port.name() + " " + Objects.toString(port.description(), ""))
            .toLowerCase(Locale.ROOT);
    for (String word : words) {
      if (!text.contains(word)) {
        return false;
      }
    }
    return true;
  }
}
