package netkrige.datasource;

import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.Check;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.network.Event;
import netkrige.network.Kind;

/** The last slot as Prometheus gauges. */
final class LinkGauges {
  private LinkGauges() {}

  /**
   * Prometheus stamps a sample with the time of its scrape, so a slot that is no longer current is
   * left out. The capacities stay, to tell alerts which links ought to have a rate.
   */
  static MetricSnapshots of(NetworkSource network) {
    boolean isCurrent =
        network.health().stream()
            .anyMatch(check -> check.component().equals(Check.SLOTS) && check.isOk());
    List<LinkStatus> all = network.links();
    List<LinkStatus> current = isCurrent ? all : List.of();
    List<LinkStatus> rated = current.stream().filter(link -> !Double.isNaN(link.bps())).toList();
    return MetricSnapshots.of(
        gauge("capacity_bps", "The link's capacity", all, LinkStatus::capacityBps),
        gauge("bps", "The rate in the last slot, measured or estimated", rated, LinkStatus::bps),
        gauge("lower_bps", "The lower edge of the rate's band", rated, LinkStatus::lower),
        gauge("upper_bps", "The upper edge of the rate's band", rated, LinkStatus::upper),
        gauge(
            "estimated", "0 for a measured rate, else 1", rated, link -> link.isMeasured() ? 0 : 1),
        gauge(
            "filled",
            "1 while a reading is missing or overdue, else 0",
            rated,
            link -> link.kind() == Kind.FILLED ? 1 : 0),
        gauge(
            "up",
            "0 if the link is known to be down, else 1",
            current,
            link -> link.isDown() ? 0 : 1),
        events(isCurrent ? network.openEvents() : List.of()));
  }

  private static GaugeSnapshot gauge(
      String name, String help, List<LinkStatus> links, ToDoubleFunction<LinkStatus> value) {
    return gauge(
        name,
        help,
        links.stream()
            .map(
                link ->
                    sample(
                        value.applyAsDouble(link),
                        Labels.of("link", link.name(), "src", link.src(), "dst", link.dst()))));
  }

  private static GaugeSnapshot events(List<Event> open) {
    return gauge(
        "event",
        "1 while an event of a link or an edge total lasts",
        open.stream()
            .map(event -> Labels.of("link", event.link(), "type", event.type().label()))
            .distinct()
            .map(labels -> sample(1, labels)));
  }

  private static GaugeDataPointSnapshot sample(double value, Labels labels) {
    return GaugeDataPointSnapshot.builder().value(value).labels(labels).build();
  }

  private static GaugeSnapshot gauge(
      String name, String help, Stream<GaugeDataPointSnapshot> samples) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("netkrige_link_" + name).help(help);
    samples.filter(sample -> Double.isFinite(sample.getValue())).forEach(gauge::dataPoint);
    return gauge.build();
  }
}
