package netkrige.collector.snmp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.snmp.protocol.Session;
import netkrige.config.PortPattern;
import netkrige.config.text.Spelling;

/** Which rows of an interface table the config's names and patterns choose, by position. */
final class PortChoice {
  final InterfaceTable table;
  final BitSet chosen = new BitSet();
  final BitSet metered = new BitSet();
  final BitSet named = new BitSet();
  final Set<String> problems = new LinkedHashSet<>();
  boolean lacksPort;

  private final List<Port> all;
  private final WantedPorts wanted;
  private final BitSet edge = new BitSet();
  private BitSet countedByOthers = new BitSet();

  private PortChoice(WantedPorts wanted, InterfaceTable table) {
    this.table = table;
    this.wanted = wanted;
    all = table.ports();
    wanted.metered().forEach(pattern -> match(pattern).forEach(metered::set));
    wanted.edge().forEach(pattern -> match(pattern).forEach(edge::set));
    chosen.or(metered);
    named.or(metered);
    for (PortPattern pattern : wanted.others()) {
      match(pattern).forEach((pattern.isLiteral() ? named : chosen)::set);
    }
    chosen.or(named);
    if (!table.isWhole()) {
      problems.add("the list of interfaces broke off after " + all.size());
    }
  }

  /** Reads ifStackTable too, if the edge has ports that could overlap. */
  static CompletableFuture<PortChoice> read(Session session, WantedPorts wanted) {
    return InterfaceTable.read(session)
        .thenApply(table -> new PortChoice(wanted, table))
        .thenCompose(
            choice ->
                choice.dependsOnStack()
                    ? new InterfaceStack(choice.table).read(session).thenApply(choice::leaveOut)
                    : CompletableFuture.completedFuture(choice));
  }

  boolean dependsOnStack() {
    return edge.cardinality() > 1;
  }

  private PortChoice leaveOut(InterfaceStack stack) {
    countedByOthers = stack.countedByOthers(edge);
    if (!stack.isWhole()) {
      problems.add(
          "its ifStackTable cannot be read, so if `edge` has a bundle and its members, they count"
              + " twice");
    } else if (!stack.hasLayers() && mixesBundlesAndPorts()) {
      problems.add(
          "`edge` has a bundle, and a pattern that matches other ports, and ifStackTable shows no"
              + " members; if those are the members, they count twice, so list the ports");
    }
    return this;
  }

  private boolean mixesBundlesAndPorts() {
    IntPredicate isBundle = i -> table.entries().get(i).isBundle();
    return edge.stream().anyMatch(isBundle)
        && wanted.edge().stream()
            .filter(pattern -> !pattern.isLiteral())
            .flatMapToInt(pattern -> Port.matching(all, pattern))
            .anyMatch(i -> !countedByOthers.get(i) && !isBundle.test(i));
  }

  List<Port> ports() {
    return chosen.stream()
        .mapToObj(i -> countedByOthers.get(i) ? all.get(i).countedByOthers() : all.get(i))
        .toList();
  }

  private IntStream match(PortPattern pattern) {
    int[] matches = Port.matching(all, pattern).toArray();
    if (matches.length == 0) {
      lacksPort = true;
      problems.add(noMatch(pattern));
    }
    return IntStream.of(matches);
  }

  private String noMatch(PortPattern pattern) {
    if (all.isEmpty()) {
      return "the agent shows no interfaces; its view may hide IF-MIB";
    }
    String text = Spelling.quote(pattern.text());
    List<String> fitting = new ArrayList<>();
    IntStream.of(Port.candidates(all, pattern.text())).forEach(i -> fitting.add(all.get(i).name()));
    if (fitting.size() > 1) {
      return "%s fits more than one interface; use one of their names, such as %s"
          .formatted(text, quoted(fitting));
    }
    List<String> names = all.stream().map(Port::name).toList();
    return "no interface %s %s; the nearest are %s"
        .formatted(
            pattern.isLiteral() ? "is called" : "matches",
            text,
            quoted(Spelling.nearest(pattern.text(), names, 3)));
  }

  private static String quoted(List<String> names) {
    return String.join(", ", names.stream().limit(3).map(Spelling::quote).toList());
  }
}
