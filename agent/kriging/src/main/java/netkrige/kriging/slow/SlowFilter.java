package netkrige.kriging.slow;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;
import netkrige.kriging.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;

/**
 * One slow row's Kalman filter, in continuous time, so that a span may have any length and place:
 *
 * <pre>
 *   rate(t) = level + sum_k b_k(t) + daily waves + sum_j w_j(t) (input_j(t) - centre_j)
 *   a reading = the mean of that over its span
 * </pre>
 *
 * Each term of the state fades towards its prior at its own pace: the offsets b over seconds to a
 * month, the waves and the weights w over weeks. The state stands at the end of the newest reading.
 * A term that fades so is alike forwards and backwards in time, so one formula serves a slot ahead
 * of the state, and a reading that overlaps the last or comes out of order. Not thread-safe.
 */
final class SlowFilter {
  private static final int OFFSETS = Tuning.SLOW_OFFSET_SECONDS.size();
  private static final int LEVEL = OFFSETS - 1;
  private static final int FIRST_INPUT = OFFSETS + 4;
  private static final double MAX_SCALE = 30;

  /** The mean size of a standard normal value. */
  static final double MEAN_MISS = 0.8;

  /** A mean over a span, and the variance of its error. */
  record Expected(double bps, double variance) {}

  private WeightPrior prior = WeightPrior.blank();
  private double[] centreBps = {};
  private double[] state = new double[FIRST_INPUT];
  private DMatrixRMaj covariance = new DMatrixRMaj(FIRST_INPUT, FIRST_INPUT);
  private double second;
  private double levelBps;
  private double sizeBps;

  /** What the misses have made of the offsets' sizes. */
  private double scale = 1;

  private double readingCount;
  private double readSeconds;

  private final StepDetector steps = new StepDetector();

  /** The newest reading, and how much of its miss went into each offset, for a correction. */
  private double lastStartSecond;

  private double lastBps;
  private double[] lastGain = new double[OFFSETS];

  /** Starts just before a first reading, with its rate as a rough level. */
  SlowFilter(Span span, double bps, double sizeBps) {
    second = span.start();
    lastStartSecond = second;
    levelBps = bps;
    this.sizeBps = sizeBps;
    for (int i = 0; i < FIRST_INPUT; i++) {
      covariance.set(i, i, ownVariance(i));
    }
    covariance.add(LEVEL, LEVEL, Math.pow(bps + sizeBps, 2));
  }

  int[] inputs() {
    return prior.inputs();
  }

  /** Takes a new prior. Inputs that stay keep what was learned of them. */
  void adopt(WeightPrior next) {
    if (next.equals(prior)) {
      return;
    }
    List<Integer> before = IntStream.of(prior.inputs()).boxed().toList();
    int size = FIRST_INPUT + next.inputs().length;
    int[] from =
        IntStream.range(0, size)
            .map(i -> i < FIRST_INPUT ? i : termOf(before.indexOf(next.inputs()[i - FIRST_INPUT])))
            .toArray();
    DMatrixRMaj kept = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        if (from[i] >= 0 && from[j] >= 0) {
          kept.set(i, j, covariance.get(from[i], from[j]));
        } else if (from[i] < 0 && from[j] < 0) {
          kept.set(i, j, next.covariance().get(i - FIRST_INPUT, j - FIRST_INPUT));
        }
      }
    }
    covariance = kept;
    state = Matrices.vector(size, i -> from[i] < 0 ? 0 : state[from[i]]);
    centreBps =
        Matrices.vector(
            size - FIRST_INPUT,
            j ->
                from[FIRST_INPUT + j] < 0
                    ? Double.NaN
                    : centreBps[from[FIRST_INPUT + j] - FIRST_INPUT]);
    prior = next;
  }

  private static int termOf(int input) {
    return input < 0 ? -1 : FIRST_INPUT + input;
  }

  /** Gives each input that has no centre yet the first rate that is known of it. */
  void centre(Supplier<double[]> inputBps) {
    if (DoubleStream.of(centreBps).anyMatch(Double::isNaN)) {
      double[] bps = inputBps.get();
      Arrays.setAll(centreBps, j -> Double.isNaN(centreBps[j]) ? bps[j] : centreBps[j]);
    }
  }

  /** Allows for a lasting change of about this size. */
  void doubt(double bps) {
    covariance.add(LEVEL, LEVEL, bps * bps);
  }

  double sizeBps() {
    return sizeBps;
  }

  /** The variance of one offset or wave, with nothing known. */
  private double ownVariance(int term) {
    double share =
        term < OFFSETS
            ? scale * Tuning.SLOW_OFFSET_SIZES.get(term)
            : Tuning.SLOW_WAVE_SIZES.get((term - OFFSETS) / 2);
    return share * share * sizeBps * sizeBps;
  }

  private static double tauSeconds(int term) {
    return term < OFFSETS ? Tuning.SLOW_OFFSET_SECONDS.get(term) : Tuning.SLOW_WEIGHT_SECONDS;
  }

  /** What each term is multiplied by, as a mean over a span. */
  private double[] regressors(Span span, PastRates.Means inputs) {
    double[] regressors = new double[state.length];
    Arrays.fill(regressors, 0, OFFSETS, 1);
    System.arraycopy(span.meanWave(86_400), 0, regressors, OFFSETS, 2);
    System.arraycopy(span.meanWave(43_200), 0, regressors, OFFSETS + 2, 2);
    for (int j = 0; j < centreBps.length; j++) {
      double deviationBps = inputs.seenShare()[j] * (inputs.bps()[j] - centreBps[j]);
      regressors[FIRST_INPUT + j] = Double.isNaN(deviationBps) ? 0 : deviationBps;
    }
    return regressors;
  }

  /** A function of the time constant, by term. The waves and weights all have the last one. */
  private double[] byTerm(DoubleUnaryOperator ofTau) {
    double[] values = new double[state.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = i > OFFSETS ? values[OFFSETS] : ofTau.applyAsDouble(tauSeconds(i));
    }
    return values;
  }

  /** The terms' covariance with nothing known, times the regressors. */
  private double[] priorSpread(double[] regressors) {
    int count = centreBps.length;
    return Matrices.vector(
        state.length,
        i ->
            i < FIRST_INPUT
                ? ownVariance(i) * regressors[i]
                : Matrices.dot(
                    prior.covariance().data,
                    (i - FIRST_INPUT) * count,
                    regressors,
                    FIRST_INPUT,
                    count));
  }

  double weight(int input) {
    return prior.weights()[input] + state[FIRST_INPUT + input];
  }

  /** What the state says of the mean over one span. */
  private final class Projection {
    final double[] regressors;
    final double[] correlation;
    final double[] priorSpread;

    /** The covariance of the state's errors with the mean's. */
    final double[] spread;

    final double bps;
    double variance;

    /** The part of the variance that comes from how the offsets move after the state's time. */
    double offsetVariance;

    Projection(Span span, PastRates.Means inputs) {
      regressors = regressors(span, inputs);
      correlation = byTerm(tau -> span.correlationWith(second, tau));
      priorSpread = priorSpread(regressors);
      double[] reach = Matrices.vector(state.length, i -> regressors[i] * correlation[i]);
      spread = Matrices.times(covariance, reach);
      bps =
          levelBps
              + Matrices.dot(reach, state)
              + Matrices.dot(prior.weights(), 0, regressors, FIRST_INPUT, centreBps.length);
      double[] shares = byTerm(span::varianceShare);
      for (int i = 0; i < state.length; i++) {
        double moved =
            regressors[i]
                * priorSpread[i]
                * Math.max(0, shares[i] - correlation[i] * correlation[i]);
        variance += moved;
        offsetVariance += i < Tuning.SLOW_BURST_OFFSETS ? moved : 0;
      }
      double unseenBps = 0;
      for (int j = 0; j < centreBps.length; j++) {
        unseenBps +=
            Double.isNaN(centreBps[j]) ? 0 : weight(j) * centreBps[j] * (1 - inputs.seenShare()[j]);
      }
      variance +=
          Math.max(0, Matrices.dot(reach, spread)) + Math.pow(Tuning.UNSEEN_SWING * unseenBps, 2);
    }
  }

  Expected expect(Span span, PastRates.Means inputs) {
    Projection projection = new Projection(span, inputs);
    return new Expected(projection.bps, projection.variance);
  }

  /**
   * How much more a slot may differ from a span's mean than this row's misses suggest, since means
   * that hardly move can hide any amount of movement.
   */
  double hiddenVariance(Span slot, Span span) {
    double variance = 0;
    for (int i = 0; scale < 1 && i < OFFSETS; i++) {
      variance +=
          ownVariance(i)
              * (1 / (scale * scale) - 1)
              * (slot.varianceShare(tauSeconds(i)) - span.varianceShare(tauSeconds(i)));
    }
    return Math.max(0, variance);
  }

  /**
   * Takes a reading. One for the span of the newest replaces that.
   *
   * @param noiseBps how far it may be from what the model describes
   * @param newSizeBps the scale of the row's ups and downs
   * @return whether it confirms a lasting step
   */
  boolean update(
      Span span, double bps, double noiseBps, PastRates.Means inputs, double newSizeBps) {
    if (span.isLike(new Span(lastStartSecond, second))) {
      correct(bps);
      return false;
    }
    centre(inputs::bps);
    Projection expected = new Projection(span, inputs);
    double floorVariance = Math.pow(1e-3 * sizeBps, 2);
    OptionalDouble stepBps =
        steps.add(bps - expected.bps, expected.variance + noiseBps * noiseBps + floorVariance);
    if (stepBps.isPresent()) {
      doubt(stepBps.getAsDouble());
      expected = new Projection(span, inputs);
    }
    double missBps = bps - expected.bps;
    double variance = expected.variance + noiseBps * noiseBps + floorVariance;
    double miss = Math.abs(missBps) / Math.sqrt(variance);
    // A burst must move the offsets, and not teach the weights.
    double burstVariance =
        Math.max(0, Math.pow(missBps / Tuning.SLOW_BURST_DEVIATIONS, 2) - variance);
    double burst = 1 + burstVariance / (expected.offsetVariance + floorVariance);
    variance += burstVariance;

    double overlap = Math.max(0, second - span.start()) / span.seconds();
    double next = Math.max(second, span.end());
    double[] kept = byTerm(tau -> Math.exp((second - next) / tau));
    double[] nextCorrelation = byTerm(tau -> span.correlationWith(next, tau));
    double[] cross = new double[state.length];
    for (int i = 0; i < state.length; i++) {
      double fresh = (i < Tuning.SLOW_BURST_OFFSETS ? burst : 1) * expected.priorSpread[i];
      cross[i] =
          kept[i] * expected.spread[i]
              + fresh * (nextCorrelation[i] - kept[i] * expected.correlation[i]);
      state[i] = kept[i] * state[i] + cross[i] * missBps / variance;
    }
    for (int i = 0; i < state.length; i++) {
      for (int j = 0; j < state.length; j++) {
        double unknown =
            i >= FIRST_INPUT && j >= FIRST_INPUT
                ? prior.covariance().unsafe_get(i - FIRST_INPUT, j - FIRST_INPUT)
                : i == j ? (i < Tuning.SLOW_BURST_OFFSETS ? burst : 1) * ownVariance(i) : 0;
        double both = kept[i] * kept[j];
        covariance.unsafe_set(
            i,
            j,
            both * covariance.unsafe_get(i, j)
                + (1 - both) * unknown
                - cross[i] * cross[j] / variance);
      }
    }
    if (span.end() > second) {
      double missVariance = variance;
      lastStartSecond = span.start();
      lastBps = bps;
      lastGain = Matrices.vector(OFFSETS, i -> cross[i] / missVariance);
    }
    second = next;
    sizeBps = newSizeBps;
    if (overlap < 1) {
      learnScale(miss / (1 - Tuning.SLOW_OVERLAP_DISCOUNT * overlap));
    }
    recentre(span, expected.regressors);
    return stepBps.isPresent();
  }

  private void correct(double bps) {
    for (int i = 0; i < OFFSETS; i++) {
      state[i] += lastGain[i] * (bps - lastBps);
    }
    steps.correct(bps - lastBps);
    lastBps = bps;
  }

  private void learnScale(double miss) {
    double size = Math.min(miss, Tuning.SLOW_WILD_DEVIATIONS) / MEAN_MISS;
    readingCount++;
    scale *=
        1
            + (size - 1)
                / Math.min(readingCount + Tuning.SLOW_START_READINGS, Tuning.SLOW_SCALE_READINGS);
    scale = Math.max(Tuning.SLOW_LEAST_SCALE, Math.min(scale, MAX_SCALE));
  }

  /** Moves the centres to the inputs' running means. The level takes up the change, exactly. */
  private void recentre(Span span, double[] regressors) {
    readSeconds =
        readSeconds * Math.pow(0.5, span.seconds() / Tuning.HISTORY_HALF_LIFE_SECONDS)
            + span.seconds();
    double[] step = new double[state.length];
    for (int j = 0; j < centreBps.length; j++) {
      step[FIRST_INPUT + j] = regressors[FIRST_INPUT + j] * span.seconds() / readSeconds;
      centreBps[j] += step[FIRST_INPUT + j];
      levelBps += weight(j) * step[FIRST_INPUT + j];
    }
    levelBps += state[LEVEL];
    state[LEVEL] = 0;
    double[] spread = Matrices.times(covariance, step);
    for (int i = 0; i < state.length; i++) {
      covariance.add(i, LEVEL, spread[i]);
      covariance.add(LEVEL, i, spread[i]);
    }
    covariance.add(LEVEL, LEVEL, Matrices.dot(step, spread));
  }

  void save(ModelState saved, UnaryOperator<String> key) {
    saved.put(key.apply("slow.inputs"), IntStream.of(prior.inputs()).asDoubleStream().toArray());
    saved.put(
        key.apply("slow.filter"),
        Matrices.concat(
            new double[] {second, levelBps, sizeBps, scale, readingCount, readSeconds},
            steps.save(),
            new double[] {lastStartSecond, lastBps},
            lastGain,
            centreBps,
            state,
            covariance.data));
  }

  /** The filter gets its prior from the next fit. Inputs that are gone are left out. */
  static Optional<SlowFilter> restore(
      ModelState saved, UnaryOperator<String> key, IntUnaryOperator rowOfSaved) {
    int[] inputs =
        DoubleStream.of(saved.allNumbers(key.apply("slow.inputs")))
            .mapToInt(row -> rowOfSaved.applyAsInt((int) row))
            .toArray();
    int size = FIRST_INPUT + inputs.length;
    return saved
        .numbers(key.apply("slow.filter"), 10 + OFFSETS + inputs.length + size + size * size)
        .map(
            numbers -> {
              PrimitiveIterator.OfDouble each = DoubleStream.of(numbers).iterator();
              SlowFilter filter =
                  new SlowFilter(
                      new Span(each.nextDouble(), 0), each.nextDouble(), each.nextDouble());
              filter.scale = each.nextDouble();
              filter.readingCount = each.nextDouble();
              filter.readSeconds = each.nextDouble();
              filter.steps.restore(each);
              filter.lastStartSecond = each.nextDouble();
              filter.lastBps = each.nextDouble();
              filter.lastGain = Matrices.vector(OFFSETS, i -> each.nextDouble());
              filter.centreBps = Matrices.vector(inputs.length, j -> each.nextDouble());
              filter.state = Matrices.vector(size, i -> each.nextDouble());
              filter.covariance =
                  DMatrixRMaj.wrap(
                      size, size, Matrices.vector(size * size, i -> each.nextDouble()));
              filter.prior = WeightPrior.blank(inputs);
              filter.adopt(
                  WeightPrior.blank(IntStream.of(inputs).filter(row -> row >= 0).toArray()));
              return filter;
            });
  }
}
