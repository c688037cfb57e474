package netkrige.daemon.serve;

import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.collector.slot.Column;
import netkrige.collector.slot.Selection;
import netkrige.daemon.pipeline.LinkBlocks;
import netkrige.datasource.LinkSource;
import netkrige.kriging.Estimates;
import netkrige.kriging.Kind;
import netkrige.kriging.routing.Topology;
import org.jspecify.annotations.Nullable;

/** Serves links from the last slot and from the local store. */
public final class StoredLinks implements LinkSource {
  private final Topology topology;
  private final BitSet measuredRows;
  private final History history;
  private volatile @Nullable Estimates latest;

  public StoredLinks(Topology topology, BitSet measuredRows, History history) {
    this.topology = topology;
    this.measuredRows = measuredRows;
    this.history = history;
  }

  public void publish(Estimates estimates) {
    latest = estimates;
  }

  @Override
  public boolean isReady() {
    return latest != null;
  }

  @Override
  public List<LinkState> links() {
    Estimates slot = latest;
    return IntStream.range(0, topology.links().size())
        .mapToObj(
            row -> {
              Topology.Link link = topology.links().get(row);
              String src = topology.nodes().get(link.from()).name();
              String dst = topology.nodes().get(link.to()).name();
              if (slot == null) {
                Kind kind = measuredRows.get(row) ? Kind.MEASURED : Kind.VIRTUAL;
                return new LinkState(
                    link.name(),
                    src,
                    dst,
                    link.capacityBps(),
                    kind.label(),
                    null,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN);
              }
              return new LinkState(
                  link.name(),
                  src,
                  dst,
                  link.capacityBps(),
                  slot.kind()[row].label(),
                  slot.time(),
                  slot.bps()[row],
                  slot.lower()[row],
                  slot.upper()[row],
                  slot.expected()[row],
                  slot.pValue()[row]);
            })
        .toList();
  }

  @Override
  public Traffic traffic(String link, Instant from, Instant to) {
    History.Answer answer =
        history.read(
            new Selection(
                LinkBlocks.MEASUREMENT,
                List.of("link"),
                List.of(List.of(link)),
                LinkBlocks.FIELDS.subList(0, 3).stream().map(Column::of).toList()),
            from,
            to,
            10_000);
    float[][] values = answer.values()[0];
    return new Traffic(
        IntStream.range(0, answer.window().steps())
            .mapToLong(i -> 1000 * answer.window().endOf(i))
            .toArray(),
        values[0],
        values[1],
        values[2]);
  }
}
