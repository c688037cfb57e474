package netkrige.datasource.query;

import static netkrige.network.series.LinkField.BPS;
import static netkrige.network.series.LinkField.EXPECTED;
import static netkrige.network.series.LinkField.KIND;
import static netkrige.network.series.LinkField.LOWER;
import static netkrige.network.series.LinkField.P_VALUE;
import static netkrige.network.series.LinkField.UPPER;
import static netkrige.network.series.LinkField.UTILIZATION;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.Outlook;
import netkrige.datasource.source.NetworkSource.Prediction;
import netkrige.network.Kind;
import netkrige.network.series.Aggregate;
import netkrige.network.series.LinkField;
import netkrige.network.series.LinkSeries;
import netkrige.network.series.Samples;
import netkrige.network.time.TimeRange;
import org.jspecify.annotations.Nullable;

/** The targets that are series over time: a frame for each link. */
public final class Charts {
  private static final String BPS_UNIT = "bps";

  private interface Drawing {
    void draw(Plot plot, LinkStatus link, LinkSeries series, TimeRange range);
  }

  private Charts() {}

  static List<Frame> traffic(Query query) {
    return perLink(
        query,
        LinkField.aggregates(BPS, LOWER, UPPER, KIND),
        (plot, link, series, range) -> {
          drawBanded(plot, link, series, range, BPS);
          float[] slowBps = query.source().slowHistory(link.name(), range);
          if (slowBps != null) {
            plot.line("slow_bps", BPS_UNIT, link.name() + " slow readings", step -> slowBps[step])
                .put("lineInterpolation", "stepBefore");
          }
        });
  }

  static List<Frame> utilization(Query query) {
    return perLink(
        query, LinkField.aggregates(UTILIZATION, LOWER, UPPER, KIND, BPS), banded(UTILIZATION));
  }

  /** The capacity at the time, which any step with traffic tells. A link may have grown since. */
  private static double capacityBps(LinkStatus link, LinkSeries series, int step) {
    float share = series.get(UTILIZATION, step);
    return share > 0 ? (double) series.get(BPS, step) / share : link.capacityBps();
  }

  private static Drawing banded(LinkField field) {
    return (plot, link, series, range) -> drawBanded(plot, link, series, range, field);
  }

  /** An estimate is named as one and dashed; where it only stands in for readings, it gets dots. */
  private static void drawBanded(
      Plot plot, LinkStatus link, LinkSeries series, TimeRange range, LinkField field) {
    IntToDoubleFunction unitBps = step -> field == BPS ? 1 : capacityBps(link, series, step);
    boolean hasReading =
        IntStream.range(0, range.steps()).anyMatch(step -> series.kind(step) == Kind.MEASURED);
    boolean hasEstimate = IntStream.range(0, range.steps()).anyMatch(series::isEstimate);
    String unit = field == BPS ? BPS_UNIT : "percentunit";
    IntFunction<@Nullable Object> rate = step -> series.get(field, step);
    if (hasEstimate && !hasReading) {
      Plot.dash(plot.line(field.storedName, unit, link.name() + " (estimate)", rate), 6, 4);
    } else {
      plot.line(field.storedName, unit, link.name(), rate);
    }
    plot.band(
        unit,
        link.name()
            + (hasReading ? " expected" : "")
            + (field == BPS ? "" : " " + field.storedName),
        step -> (float) (series.get(LOWER, step) / unitBps.applyAsDouble(step)),
        step -> (float) (series.get(UPPER, step) / unitBps.applyAsDouble(step)));
    if (hasEstimate && hasReading) {
      IntFunction<@Nullable Object> fills =
          step -> series.isEstimate(step) ? rate.apply(step) : null;
      ObjectNode dots = plot.line("filled", unit, link.name() + " (estimate)", fills);
      dots.put("drawStyle", "points").put("pointSize", 5);
    }
  }

  static List<Frame> expected(Query query) {
    return perLink(
        query,
        LinkField.aggregates(BPS, LOWER, UPPER, KIND, EXPECTED),
        (plot, link, series, range) -> {
          String expected = link.name() + " expected";
          plot.line(
              "bps",
              BPS_UNIT,
              link.name() + " measured",
              step -> series.kind(step) == Kind.MEASURED ? series.get(BPS, step) : null);
          Plot.dash(
              plot.line("expected", BPS_UNIT, expected, step -> series.get(EXPECTED, step)), 6, 4);
          plot.band(
              BPS_UNIT, expected, step -> series.get(LOWER, step), step -> series.get(UPPER, step));
        });
  }

  static List<Frame> pValue(Query query) {
    return perLink(
        query,
        LinkField.aggregates(P_VALUE),
        (plot, link, series, range) ->
            plot.line("p_value", "none", link.name(), step -> series.get(P_VALUE, step)));
  }

  /** All of one link's history in one frame. */
  public static Frame history(Query query) {
    Drawing all =
        (plot, link, series, range) -> {
          BiConsumer<String, IntFunction<@Nullable Object>> add =
              (name, value) -> plot.line(name, BPS_UNIT, name, value);
          Consumer<LinkField> addField =
              field -> add.accept(field.storedName, step -> series.get(field, step));
          List.of(BPS, LOWER, UPPER).forEach(addField);
          add.accept("peak_bps", series::peakBps);
          List.of(EXPECTED, P_VALUE).forEach(addField);
          add.accept(
              "truth_bps",
              step ->
                  Float.isNaN(series.get(BPS, step))
                      ? null
                      : query.source().truthBps(link.name(), range, step));
          float[] slowBps = query.source().slowHistory(link.name(), range);

          plot.text(
              "kind", step -> Optional.ofNullable(series.kind(step)).map(Kind::label).orElse(null));
          add.accept("slow_bps", step -> slowBps == null ? null : slowBps[step]);
        };
    return only(
        perLink(query, LinkSeries.withPeak(BPS, LOWER, UPPER, EXPECTED, P_VALUE, KIND), all));
  }

  /** One link's forecast. */
  public static Frame outlook(Query query) {
    return only(forecast(query));
  }

  private static Frame only(List<Frame> frames) {
    if (frames.size() != 1) {
      throw new RequestException("link must name one link, such as a->b");
    }
    return frames.get(0);
  }

  private static List<Frame> perLink(Query query, List<Aggregate> aggregates, Drawing drawing) {
    List<LinkStatus> links = query.linksOrEdgeTotals();
    Samples samples =
        query
            .source()
            .linkHistory(
                links.stream().map(LinkStatus::name).toList(),
                aggregates,
                query.spanFor(links.size()));
    List<Frame> frames = new ArrayList<>();
    for (LinkStatus link : links) {
      Plot plot = Plot.of(link.name(), Map.of("link", link.name()), samples, frames.size());
      drawing.draw(
          plot, link, new LinkSeries(samples.series().get(frames.size())), samples.range());
      frames.add(
          plot.frame().notice(link.note() == null ? null : link.name() + ": " + link.note()));
    }
    return frames;
  }

  static List<Frame> forecast(Query query) {
    List<LinkStatus> links = query.links();
    Query.requireFew(links.size());
    Duration horizon = query.horizon();
    List<Frame> frames = new ArrayList<>();
    for (LinkStatus link : links) {
      Outlook outlook = query.source().forecast(link.name(), horizon);
      List<Prediction> all = outlook.predictions();
      int count = Math.min(all.size(), query.span().maxPoints());
      int[] steps = IntStream.rangeClosed(1, count).map(i -> i * all.size() / count - 1).toArray();
      IntToLongFunction millis = step -> all.get(step).time().toEpochMilli();
      Plot plot = new Plot(link.name(), Map.of("link", link.name()), frames.size(), steps, millis);
      Plot.dash(
          plot.line(
              "bps", BPS_UNIT, link.name() + " forecast", step -> all.get(step).forecast().bps()),
          2,
          4);
      plot.band(
          BPS_UNIT,
          link.name() + " forecast",
          step -> all.get(step).forecast().lower(),
          step -> all.get(step).forecast().upper());
      frames.add(plot.frame().notice(outlook.notice()));
    }
    return frames;
  }
}
