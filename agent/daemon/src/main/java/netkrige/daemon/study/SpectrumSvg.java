package netkrige.daemon.study;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import netkrige.kriging.analysis.Spectrum;
import netkrige.network.Units;

/** Draws wavelet spectra: each link's in grey, and the network's with the line that gives H. */
public final class SpectrumSvg {
  private static final int WIDTH = 720;
  private static final int HEIGHT = 440;
  private static final int MARGIN = 64;

  private final StringBuilder svg = new StringBuilder();
  private final int lastOctave;
  private final double lowest;
  private final double highest;

  private SpectrumSvg(List<Spectrum> spectra) {
    List<Spectrum.Octave> octaves =
        spectra.stream().flatMap(spectrum -> spectrum.octaves().stream()).toList();
    lastOctave = Math.max(2, octaves.stream().mapToInt(Spectrum.Octave::number).max().orElse(0));
    lowest = Math.floor(octaves.stream().mapToDouble(Spectrum.Octave::log2Energy).min().orElse(0));
    highest =
        1 + Math.floor(octaves.stream().mapToDouble(Spectrum.Octave::log2Energy).max().orElse(0));
  }

  public static String draw(
      Map<String, Spectrum> links, Spectrum network, Spectrum.Hurst hurst, Duration step) {
    Map<String, Spectrum> shapes = new LinkedHashMap<>();
    links.forEach((name, spectrum) -> shapes.put(name, Spectrum.pooled(List.of(spectrum))));
    SpectrumSvg chart = new SpectrumSvg(List.copyOf(shapes.values()));
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='12'>",
        WIDTH, HEIGHT);
    chart.add("<rect width='100%%' height='100%%' fill='white'/>");
    chart.add(
        "<text x='%d' y='24' font-size='16'>Wavelet spectrum: H = %.2f (%.2f to %.2f)</text>",
        MARGIN, hurst.value(), hurst.lower(), hurst.upper());
    chart.add(
        "<text x='%d' y='44' fill='#555'>Grey: each link. Blue: the network. Dashed: the fit, of slope 2H - 1.</text>",
        MARGIN);
    chart.axes(step);
    shapes.forEach((name, spectrum) -> chart.line(spectrum, "stroke='#bbb'", name));
    chart.line(network, "stroke='#0b62c4' stroke-width='3'", "network");
    double rise = (2 * hurst.value() - 1) * (hurst.lastOctave() - hurst.firstOctave());
    chart.add(
        "<path d='M%.1f %.1fL%.1f %.1f' stroke='black' stroke-width='2' stroke-dasharray='6 4'/>",
        chart.x(hurst.firstOctave()),
        chart.y(hurst.log2EnergyAtFirst()),
        chart.x(hurst.lastOctave()),
        chart.y(hurst.log2EnergyAtFirst() + rise));
    return chart.svg + "</svg>\n";
  }

  private void axes(Duration step) {
    for (int octave = 1; octave <= lastOctave; octave++) {
      String label = Units.formatRoughly(step.multipliedBy(1L << octave));
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x(octave), HEIGHT - MARGIN + 18, label);
    }
    for (double energy = lowest; energy <= highest; energy += Math.ceil((highest - lowest) / 8)) {
      add("<path d='M%d %.1fH%d' stroke='#eee'/>", MARGIN, y(energy), WIDTH - MARGIN);
      add("<text x='%d' y='%.1f' text-anchor='end'>%.0f</text>", MARGIN - 8, y(energy) + 4, energy);
    }
    add("<text x='%d' y='%d' text-anchor='middle'>time scale</text>", WIDTH / 2, HEIGHT - 20);
    add(
        "<text transform='translate(24 %d) rotate(-90)' text-anchor='middle'>log2 of energy, from the finest scale</text>",
        HEIGHT / 2);
  }

  private void line(Spectrum spectrum, String style, String title) {
    StringJoiner points = new StringJoiner(" ");
    for (Spectrum.Octave each : spectrum.octaves()) {
      points.add(String.format(Locale.ROOT, "%.1f,%.1f", x(each.number()), y(each.log2Energy())));
    }
    add(
        "<polyline points='%s' fill='none' %s><title>%s</title></polyline>",
        points, style, title.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
  }

  private double x(int octave) {
    return MARGIN + (WIDTH - 2.0 * MARGIN) * (octave - 1) / (lastOctave - 1);
  }

  private double y(double log2Energy) {
    return HEIGHT - MARGIN - (HEIGHT - 2.0 * MARGIN) * (log2Energy - lowest) / (highest - lowest);
  }

  @SuppressWarnings(
      "AnnotateFormatMethod") // The annotation would be this module's only use of its library.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
