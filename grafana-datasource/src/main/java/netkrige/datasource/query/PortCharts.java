package netkrige.datasource.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import netkrige.datasource.source.NetworkSource;
import netkrige.network.PortStatus;
import netkrige.network.series.Aggregate;
import netkrige.network.series.Field;
import netkrige.network.series.Reduction;
import netkrige.network.series.Samples;
import netkrige.network.series.Series;

/** The rates of ports over time. */
public final class PortCharts {
  private static final Aggregate IN = Aggregate.of(Field.IN_BPS);
  private static final Aggregate OUT = Aggregate.of(Field.OUT_BPS);
  private static final Aggregate PEAK_IN = new Aggregate(Field.IN_BPS, Reduction.MAX);
  private static final Aggregate PEAK_OUT = new Aggregate(Field.OUT_BPS, Reduction.MAX);
  private static final Aggregate IN_ERRORS = Aggregate.of(Field.IN_ERRORS_PS);
  private static final Aggregate OUT_ERRORS = Aggregate.of(Field.OUT_ERRORS_PS);
  private static final Aggregate IN_DISCARDS = Aggregate.of(Field.IN_DISCARDS_PS);
  private static final Aggregate OUT_DISCARDS = Aggregate.of(Field.OUT_DISCARDS_PS);

  private PortCharts() {}

  /** A frame for each port. */
  static List<Frame> rates(Query query) {
    List<List<String>> ports = query.ports();
    ports =
        ports.subList(
            0,
            (int) Math.min(ports.size(), query.number("top", ports.size(), 1, Integer.MAX_VALUE)));
    Samples samples =
        query.source().interfaceHistory(ports, List.of(IN, OUT), query.spanFor(ports.size()));
    List<Frame> frames = new ArrayList<>();
    for (List<String> port : ports) {
      String name = String.join(" ", port);
      float[] inBps = samples.series().get(frames.size()).values(IN);
      float[] outBps = samples.series().get(frames.size()).values(OUT);
      Plot plot =
          Plot.of(
              name,
              Map.of("router", port.get(0), "interface", port.get(1)),
              samples,
              frames.size());
      plot.line("in_bps", "bps", name + " in", step -> inBps[step]).put("fillOpacity", 10);
      plot.line("out_bps", "bps", name + " out", step -> outBps[step]).put("lineWidth", 2);
      frames.add(plot.frame());
    }
    return frames;
  }

  /** All of one port's history. Its names are taken as they are, and never as patterns. */
  public static Frame history(Query query) {
    String router = name(query, "router");
    String name = name(query, "interface");
    NetworkSource source = query.source();
    Samples samples =
        source.interfaceHistory(
            List.of(List.of(router, name)),
            List.of(IN, OUT, PEAK_IN, PEAK_OUT, IN_ERRORS, OUT_ERRORS, IN_DISCARDS, OUT_DISCARDS),
            query.spanFor(1));
    Series series = samples.series().get(0);
    // History may know a port that is no longer recorded.
    if (samples.notice() == null
        && IntStream.range(0, samples.range().steps()).noneMatch(series::hasValue)
        && source
            .ports()
            .noneMatch(port -> port.router().equals(router) && port.name().equals(name))) {
      throw new RequestException(
          "unknown interface %s of router %s"
              .formatted(RequestException.quote(name), RequestException.quote(router)));
    }
    Plot plot = Plot.of(name, Map.of(), samples, 0);
    addRate(plot, "in_bps", series.values(IN));
    addRate(plot, "out_bps", series.values(OUT));
    addRate(plot, "peak_in_bps", series.values(PEAK_IN));
    addRate(plot, "peak_out_bps", series.values(PEAK_OUT));
    addSum(plot, "errors_ps", series.values(IN_ERRORS), series.values(OUT_ERRORS));
    addSum(plot, "discards_ps", series.values(IN_DISCARDS), series.values(OUT_DISCARDS));
    return plot.frame();
  }

  private static String name(Query query, String key) {
    return query.text(key).orElseThrow(() -> new RequestException(key + " must name one " + key));
  }

  private static void addRate(Plot plot, String field, float[] bps) {
    plot.line(field, "bps", field, step -> bps[step]);
  }

  private static void addSum(Plot plot, String field, float[] in, float[] out) {
    plot.line(field, "cps", field, step -> PortStatus.bothWays(in[step], out[step]));
  }
}
