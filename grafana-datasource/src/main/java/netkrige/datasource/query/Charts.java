package netkrige.datasource.query;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import netkrige.datasource.source.NetworkSource;
import netkrige.datasource.source.NetworkSource.Link;
import netkrige.datasource.source.NetworkSource.Outlook;
import netkrige.datasource.source.NetworkSource.Prediction;
import netkrige.datasource.source.NetworkSource.Quantity;
import netkrige.datasource.source.NetworkSource.Samples;
import org.jspecify.annotations.Nullable;

/** The targets that are series over time: a frame for each link or port. */
public final class Charts {
  private static final String BPS = "bps";

  private interface Drawing {
    void draw(Plot plot, Link link, float[][] values);
  }

  private Charts() {}

  static List<Frame> traffic(Question question) {
    return perLink(
        question,
        List.of(Quantity.BPS, Quantity.LOWER, Quantity.UPPER, Quantity.KIND),
        (plot, link, values) -> banded(plot, link, values, BPS, BPS));
  }

  static List<Frame> utilization(Question question) {
    return perLink(
        question,
        List.of(Quantity.UTILIZATION, Quantity.LOWER, Quantity.UPPER, Quantity.KIND, Quantity.BPS),
        (plot, link, values) ->
            banded(plot, link, withBandAsShare(link, values), "utilization", "percentunit"));
  }

  /**
   * Of the capacity at the time, which any step with traffic tells. A link may have grown since.
   */
  private static float[][] withBandAsShare(Link link, float[][] values) {
    float[][] shares = {values[0], values[1].clone(), values[2].clone(), values[3]};
    for (int step = 0; step < shares[0].length; step++) {
      double capacityBps =
          values[0][step] > 0 ? (double) values[4][step] / values[0][step] : link.capacityBps();
      shares[1][step] = (float) (values[1][step] / capacityBps);
      shares[2][step] = (float) (values[2][step] / capacityBps);
    }
    return shares;
  }

  /** An estimate is named as one and dashed; where it only stands in for readings, it gets dots. */
  private static void banded(Plot plot, Link link, float[][] values, String field, String unit) {
    float[] kind = values[3];
    boolean hasReading = false;
    boolean hasEstimate = false;
    for (float each : kind) {
      hasReading |= each == 0;
      hasEstimate |= each > 0;
    }
    IntFunction<@Nullable Object> rate = step -> values[0][step];
    if (hasEstimate && !hasReading) {
      Plot.dash(plot.line(field, unit, link.name() + " (estimate)", rate), 6, 4);
    } else {
      plot.line(field, unit, link.name(), rate);
    }
    String band =
        link.name() + (hasReading ? " expected" : "") + (field.equals(BPS) ? "" : " " + field);
    plot.band(unit, band, step -> values[1][step], step -> values[2][step]);
    if (hasEstimate && hasReading) {
      plot.line(
              "filled",
              unit,
              link.name() + " (estimate)",
              step -> kind[step] > 0 ? rate.apply(step) : null)
          .put("drawStyle", "points")
          .put("pointSize", 5);
    }
  }

  static List<Frame> expected(Question question) {
    return perLink(
        question,
        List.of(Quantity.BPS, Quantity.LOWER, Quantity.UPPER, Quantity.KIND, Quantity.EXPECTED),
        (plot, link, values) -> {
          plot.line(
              BPS,
              BPS,
              link.name() + " measured",
              step -> values[3][step] == 0 ? values[0][step] : null);
          Plot.dash(
              plot.line("expected", BPS, link.name() + " expected", step -> values[4][step]), 6, 4);
          plot.band(
              BPS, link.name() + " expected", step -> values[1][step], step -> values[2][step]);
        });
  }

  static List<Frame> pValue(Question question) {
    return perLink(
        question,
        List.of(Quantity.P_VALUE),
        (plot, link, values) -> plot.line("p_value", "none", link.name(), step -> values[0][step]));
  }

  /** All of one link's history in one frame. */
  public static Frame history(Question question) {
    List<Quantity> all =
        List.of(
            Quantity.BPS,
            Quantity.LOWER,
            Quantity.UPPER,
            Quantity.PEAK_BPS,
            Quantity.EXPECTED,
            Quantity.P_VALUE,
            Quantity.TRUTH,
            Quantity.KIND);
    List<String> names =
        List.of(BPS, "lower", "upper", "peak_bps", "expected", "p_value", "truth_bps");
    return only(
        perLink(
            question,
            all,
            (plot, link, values) -> {
              for (String name : names) {
                float[] column = values[names.indexOf(name)];
                plot.line(name, BPS, name, step -> column[step]);
              }
              float[] kind = values[names.size()];
              plot.text(
                  "kind",
                  step ->
                      Float.isNaN(kind[step]) ? null : NetworkSource.KINDS.get((int) kind[step]));
            }));
  }

  /** One link's forecast. */
  public static Frame outlook(Question question) {
    return only(forecast(question));
  }

  private static Frame only(List<Frame> frames) {
    if (frames.size() != 1) {
      throw new Refusal("link must name one link, such as a->b");
    }
    return frames.get(0);
  }

  private static List<Frame> perLink(
      Question question, List<Quantity> quantities, Drawing drawing) {
    List<Link> links = question.linksOrEdgeTotals();
    Samples samples =
        question
            .source()
            .linkHistory(
                links.stream().map(Link::name).toList(),
                quantities,
                question.spanFor(links.size()));
    List<Frame> frames = new ArrayList<>();
    for (Link link : links) {
      Plot plot = Plot.of(link.name(), Map.of("link", link.name()), samples, frames.size());
      drawing.draw(plot, link, samples.values()[frames.size()]);
      frames.add(
          plot.frame().notice(link.note() == null ? null : link.name() + ": " + link.note()));
    }
    return frames;
  }

  static List<Frame> forecast(Question question) {
    List<Link> links = question.links();
    Question.requireFew(links.size());
    Duration horizon = question.horizon();
    List<Frame> frames = new ArrayList<>();
    for (Link link : links) {
      Outlook outlook = question.source().forecast(link.name(), horizon);
      List<Prediction> all = outlook.predictions();
      int count = Math.min(all.size(), question.span().maxPoints());
      int[] steps = IntStream.rangeClosed(1, count).map(i -> i * all.size() / count - 1).toArray();
      Plot plot =
          new Plot(
              link.name(),
              Map.of("link", link.name()),
              frames.size(),
              steps,
              step -> all.get(step).time().toEpochMilli());
      Plot.dash(plot.line(BPS, BPS, link.name() + " forecast", step -> all.get(step).bps()), 2, 4);
      plot.band(
          BPS,
          link.name() + " forecast",
          step -> all.get(step).lower(),
          step -> all.get(step).upper());
      frames.add(plot.frame().notice(outlook.notice()));
    }
    return frames;
  }

  static List<Frame> interfaces(Question question) {
    List<List<String>> ports = question.ports();
    ports =
        ports.subList(
            0,
            (int)
                Math.min(ports.size(), question.number("top", ports.size(), 1, Integer.MAX_VALUE)));
    Samples samples = question.source().interfaceHistory(ports, question.spanFor(ports.size()));
    List<Frame> frames = new ArrayList<>();
    for (List<String> port : ports) {
      String name = String.join(" ", port);
      float[][] values = samples.values()[frames.size()];
      Plot plot =
          Plot.of(
              name,
              Map.of("router", port.get(0), "interface", port.get(1)),
              samples,
              frames.size());
      plot.line("in_bps", BPS, name + " in", step -> values[0][step]).put("fillOpacity", 10);
      plot.line("out_bps", BPS, name + " out", step -> values[1][step]).put("lineWidth", 2);
      frames.add(plot.frame());
    }
    return frames;
  }
}
