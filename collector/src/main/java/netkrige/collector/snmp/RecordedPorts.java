package netkrige.collector.snmp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import netkrige.collector.rates.Port;
import netkrige.collector.rates.RouterRates;
import netkrige.config.PortPattern;
import netkrige.config.text.Spelling;
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The ports of a router that its patterns choose.
 *
 * @param metered the positions of those that links and the edge need
 * @param problems one sentence for each pattern that chooses none, and for a list that broke off
 */
record RecordedPorts(
    List<PortMeter> meters,
    List<Port> ports,
    BitSet metered,
    Layout layout,
    boolean isWhole,
    List<String> problems) {

  /** Ports that are still the same keep their meters, and so their baselines. */
  static RecordedPorts choose(
      String router,
      WantedPorts wanted,
      InterfaceTable table,
      PortMeter.Shared shared,
      @Nullable RecordedPorts before) {
    List<Port> all = table.ports();
    List<String> problems = new ArrayList<>();
    BitSet ofLinks = match(wanted.metered(), all, problems);
    BitSet chosen = match(wanted.others(), all, problems);
    chosen.or(ofLinks);
    if (!table.isWhole()) {
      problems.add("the list of interfaces broke off after " + all.size());
    }
    Map<Long, PortMeter> kept = new HashMap<>();
    if (before != null) {
      before.meters.forEach(meter -> kept.put(meter.index, meter));
    }
    List<PortMeter> meters = new ArrayList<>(chosen.cardinality());
    BitSet metered = new BitSet();
    for (int position : chosen.stream().toArray()) {
      metered.set(meters.size(), ofLinks.get(position));
      InterfaceTable.IfEntry entry = table.entries().get(position);
      PortMeter meter = kept.get(entry.index());
      if (meter != null && meter.isSamePort(entry) && !meter.isRenamed()) {
        meter.renew(entry);
        meters.add(meter);
      } else {
        meters.add(new PortMeter(entry, shared));
      }
    }
    List<Port> ports = chosen.stream().mapToObj(all::get).toList();
    return before != null && before.ports.equals(ports)
        ? new RecordedPorts(meters, before.ports, metered, before.layout, table.isWhole(), problems)
        : new RecordedPorts(
            meters,
            ports,
            metered,
            RouterRates.layout(router, ports, Set.copyOf(shared.extras)),
            table.isWhole(),
            problems);
  }

  /** The positions that the patterns choose. Each pattern that chooses none adds a problem. */
  static BitSet match(List<PortPattern> patterns, List<Port> all, List<String> problems) {
    BitSet chosen = new BitSet();
    for (PortPattern pattern : patterns) {
      int[] matches = Port.matching(all, pattern).toArray();
      IntStream.of(matches).forEach(chosen::set);
      if (matches.length == 0) {
        problems.add(noMatch(pattern, all));
      }
    }
    return chosen;
  }

  private static String noMatch(PortPattern pattern, List<Port> all) {
    if (all.isEmpty()) {
      return "the agent shows no interfaces; its view may hide IF-MIB";
    }
    List<String> names = all.stream().map(Port::name).toList();
    List<String> nearest =
        Spelling.nearest(pattern.text(), names, 3).stream().map(Spelling::quote).toList();
    String verb = pattern.isLiteral() ? "is called" : "matches";
    return "no interface %s %s; the nearest are %s"
        .formatted(verb, Spelling.quote(pattern.text()), String.join(", ", nearest));
  }
}
