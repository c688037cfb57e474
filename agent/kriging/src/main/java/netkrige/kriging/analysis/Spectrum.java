package netkrige.kriging.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import netkrige.kriging.algebra.Matrices;
import netkrige.network.Estimates;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/**
 * A robust wavelet spectrum: for each octave, the median energy of the series' coefficients. For
 * fractional noise its logarithm rises by {@code 2H - 1} an octave. The wavelet is Daubechies' with
 * three vanishing moments, so a smooth trend adds nothing, and the median ignores spikes.
 */
public record Spectrum(List<Octave> octaves) {
  /** The least length that gives a Hurst exponent. */
  public static final int LEAST_SLOTS = 512;

  private static final double[] SMOOTHING = {
    0.3326705529500825,
    0.8068915093110924,
    0.4598775021184914,
    -0.1350110200102546,
    -0.0854412738820267,
    0.0352262918857095
  };
  private static final int LEAST_COEFFICIENTS = 12;

  /** The variance of log2 of the median of n squared normal values, times n. */
  private static final double LOG_MEDIAN_VARIANCE = 5.44 / (Math.log(2) * Math.log(2));

  /** Sampling bends the two finest octaves. */
  private static final int FIRST_OCTAVE = 3;

  private static final int LEAST_OCTAVES = 3;

  /** Octave j holds changes over 2^j slots; {@code count} is its number of independent values. */
  public record Octave(int number, double log2Energy, double count) {}

  /** An exponent with its 95% interval, and the line through the octaves that it was read from. */
  public record Hurst(
      double value,
      double lower,
      double upper,
      int firstOctave,
      int lastOctave,
      double log2EnergyAtFirst) {}

  /** Coefficients that touch a NaN are left out. */
  public static Spectrum of(double[] series, int lastOctave) {
    List<Octave> octaves = new ArrayList<>();
    double[] smooth = series;
    for (int number = 1; number <= lastOctave; number++) {
      double[] energies =
          DoubleStream.of(details(smooth)).map(detail -> detail * detail).sorted().toArray();
      int count = energies.length;
      double median =
          count < LEAST_COEFFICIENTS
              ? 0
              : Math.sqrt(energies[(count - 1) / 2] * energies[count / 2]);
      if (median > 1e-6) {
        octaves.add(new Octave(number, Math.log(median) / Math.log(2), count));
      }
      smooth = filter(smooth, SMOOTHING);
    }
    return new Spectrum(octaves);
  }

  /** The finest wavelet coefficients, without those that touch a NaN. */
  static double[] details(double[] series) {
    double[] wavelet =
        Matrices.vector(
            SMOOTHING.length, i -> (i % 2 == 0 ? 1 : -1) * SMOOTHING[SMOOTHING.length - 1 - i]);
    return DoubleStream.of(filter(series, wavelet)).filter(Double::isFinite).toArray();
  }

  private static double[] filter(double[] series, double[] taps) {
    return Matrices.vector(
        Math.max(0, (series.length - taps.length + 2) / 2),
        i -> Matrices.dot(series, 2 * i, taps, 0, taps.length));
  }

  /** The mean shape of several links' spectra. Links share flows, so four count as one. */
  public static Spectrum pooled(List<Spectrum> spectra) {
    Map<Integer, List<Octave>> byNumber = new TreeMap<>();
    for (Spectrum spectrum : spectra) {
      for (Octave octave : spectrum.octaves()) {
        double log2Energy = octave.log2Energy() - spectrum.octaves().get(0).log2Energy();
        byNumber
            .computeIfAbsent(octave.number(), number -> new ArrayList<>())
            .add(new Octave(octave.number(), log2Energy, octave.count()));
      }
    }
    return new Spectrum(byNumber.values().stream().map(Spectrum::mean).toList());
  }

  private static Octave mean(List<Octave> alike) {
    return new Octave(
        alike.get(0).number(),
        alike.stream().mapToDouble(Octave::log2Energy).average().orElseThrow(),
        alike.stream().mapToDouble(Octave::count).sum() / Math.min(4, alike.size()));
  }

  /**
   * Fits the longest straight run of octaves. It may leave out fine ones, since long memory shows
   * only beyond the length of usual sessions, and up to two coarse ones, which a strong daily cycle
   * reaches. Empty if there are too few octaves.
   */
  public Optional<Hurst> hurst() {
    int first = octaves.size() > LEAST_OCTAVES + 1 ? FIRST_OCTAVE : 2;
    List<Octave> usable = octaves.stream().filter(octave -> octave.number() >= first).toList();
    for (int length = usable.size(); length >= LEAST_OCTAVES; length--) {
      for (int end = usable.size(); end >= Math.max(length, usable.size() - 2); end--) {
        Optional<Hurst> straight = fit(usable.subList(end - length, end), true);
        if (straight.isPresent()) {
          return straight;
        }
      }
    }
    return usable.size() < LEAST_OCTAVES ? Optional.empty() : fit(usable, false);
  }

  private static Optional<Hurst> fit(List<Octave> used, boolean mustBeStraight) {
    double total = sum(used, octave -> 1);
    double centre = sum(used, Octave::number) / total;
    double mean = sum(used, Octave::log2Energy) / total;
    double leverage = sum(used, octave -> Math.pow(octave.number() - centre, 2));
    double slope = sum(used, octave -> (octave.number() - centre) * octave.log2Energy()) / leverage;
    double misfit =
        sum(
            used,
            octave -> Math.pow(octave.log2Energy() - mean - slope * (octave.number() - centre), 2));
    int freedom = used.size() - 2;
    if (mustBeStraight
        && misfit > new ChiSquaredDistribution(freedom).inverseCumulativeProbability(0.99)) {
      return Optional.empty();
    }
    double halfWidth = Estimates.Z95 * Math.sqrt(Math.max(1, misfit / freedom) / leverage) / 2;
    double value = (slope + 1) / 2;
    int first = used.get(0).number();
    return Optional.of(
        new Hurst(
            value,
            value - halfWidth,
            value + halfWidth,
            first,
            used.get(used.size() - 1).number(),
            mean + slope * (first - centre)));
  }

  private static double sum(List<Octave> octaves, ToDoubleFunction<Octave> term) {
    return octaves.stream()
        .mapToDouble(octave -> term.applyAsDouble(octave) * octave.count() / LOG_MEDIAN_VARIANCE)
        .sum();
  }
}
