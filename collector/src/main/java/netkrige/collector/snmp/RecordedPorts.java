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
import netkrige.storage.slot.Layout;
import org.jspecify.annotations.Nullable;

/**
 * The ports of a router that its patterns choose.
 *
 * @param metered the positions of those that links and the edge need
 * @param named the positions of those, and of the ones that the config names without a wildcard
 * @param lacksPort whether a name or pattern chooses no port
 * @param problems what is wrong with the choice, in sentences
 */
record RecordedPorts(
    List<PortMeter> meters,
    List<Port> ports,
    BitSet metered,
    BitSet named,
    Layout layout,
    boolean isWhole,
    boolean lacksPort,
    List<String> problems) {

  /**
   * Ports that are still the same keep their meters, and so their baselines. Renumbered ones keep
   * their refresh period.
   */
  static RecordedPorts of(
      String router, PortChoice choice, MeterSettings settings, @Nullable RecordedPorts before) {
    Map<Long, PortMeter> kept = new HashMap<>();
    Map<String, PortRefresh> refreshes = new HashMap<>();
    for (int i = 0; before != null && i < before.meters.size(); i++) {
      kept.put(before.meters.get(i).index, before.meters.get(i));
      refreshes.put(before.ports.get(i).name(), before.meters.get(i).refresh);
    }
    List<PortMeter> meters = new ArrayList<>(choice.chosen.cardinality());
    BitSet metered = new BitSet();
    BitSet named = new BitSet();
    for (int position : choice.chosen.stream().toArray()) {
      metered.set(meters.size(), choice.metered.get(position));
      named.set(meters.size(), choice.named.get(position));
      InterfaceTable.IfEntry entry = choice.table.entries().get(position);
      PortMeter meter = kept.get(entry.index());
      if (meter != null && meter.isSamePort(entry) && !meter.isRenamed()) {
        meter.renew(entry);
        meters.add(meter);
      } else {
        PortRefresh refresh = new PortRefresh(refreshes.get(entry.port().name()));
        meters.add(new PortMeter(entry, settings, refresh));
      }
    }
    List<Port> ports = choice.ports();
    Layout layout;
    if (before != null && before.ports.equals(ports)) {
      ports = before.ports;
      layout = before.layout;
    } else {
      layout = RouterRates.layout(router, ports, Set.copyOf(settings.extras));
    }
    return new RecordedPorts(
        meters,
        ports,
        metered,
        named,
        layout,
        choice.table.isWhole(),
        choice.lacksPort,
        List.copyOf(choice.problems));
  }

  List<PortMeter> linksFirst() {
    return linksFirst(0);
  }

  /** The others follow from a position on, and then from the start. */
  List<PortMeter> linksFirst(int firstOther) {
    if (metered.isEmpty() && firstOther == 0) {
      return meters;
    }
    IntStream others =
        IntStream.range(0, meters.size())
            .map(i -> (firstOther + i) % meters.size())
            .filter(i -> !metered.get(i));
    return IntStream.concat(metered.stream(), others).mapToObj(meters::get).toList();
  }
}
