package netkrige.kriging.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import netkrige.kriging.ModelState;
import netkrige.kriging.Tuning;

/**
 * One link's recent steps, in rings that go by absolute step number, and the candidate forecasts
 * that can be made from any of them. Not thread-safe.
 */
final class LoadHistory {
  static final int CANDIDATES = 7;
  private static final int PROFILE_DAYS = 4;

  private final Horizons horizons;

  private final float[] values;
  private final float[] peaks;
  private final float[] profiles;
  private final float[] levels;
  private final float[] volatility;
  long newest;
  long count;
  private double recentChangeBps;
  private double usualChangeBps;

  LoadHistory(Horizons horizons) {
    this.horizons = horizons;
    int length = horizons.longest() + Horizons.MEMORY_STEPS + 1;
    values = new float[Math.max(length, (PROFILE_DAYS * 24 + 2) * horizons.stepsPerDay / 24 + 1)];
    peaks = new float[length];
    profiles = new float[length];
    levels = new float[length];
    volatility = new float[length];
  }

  /** The number of steps that running means look back over. */
  int memorySteps() {
    return horizons.stepsPerDay > 0 ? 3 * horizons.stepsPerDay / 2 : 500;
  }

  /** Adds a step. Steps that were skipped get the daily profile, or else the last value. */
  void add(long step, double bps, double peakBps) {
    if (count == 0 || step <= newest || step - newest > values.length) {
      Stream.of(values, peaks, levels).forEach(ring -> Arrays.fill(ring, (float) bps));
      Arrays.fill(profiles, Float.NaN);
      Arrays.fill(volatility, 1);
      count = 0;
      recentChangeBps = 0;
      usualChangeBps = 0;
      newest = step - 1;
    }
    while (newest + 1 < step) {
      double profile = profileAt(newest + 1);
      double guess = Double.isNaN(profile) ? at(values, newest) : profile;
      append(guess, guess);
    }
    double change = Math.abs(bps - at(values, newest));
    recentChangeBps += (change - recentChangeBps) / Math.min(count + 1, Tuning.VOLATILITY_STEPS);
    usualChangeBps += (change - usualChangeBps) / Math.min(count + 1, memorySteps());
    append(bps, peakBps);
  }

  private void append(double bps, double peakBps) {
    long step = newest + 1;
    double level = at(levels, step - 1);
    set(profiles, step, profileAt(step));
    set(values, step, bps);
    set(peaks, step, peakBps);
    set(levels, step, level + (bps - level) / Math.min(count + 1, memorySteps() / 2));
    set(
        volatility,
        step,
        1
            - Tuning.VOLATILITY_SHARE
            + Tuning.VOLATILITY_SHARE * (recentChangeBps + 1) / (usualChangeBps + 1));
    newest = step;
    count++;
  }

  /** The median over past days of the two hours around a step; NaN in the first day. */
  private double profileAt(long step) {
    int reach = horizons.stepsPerDay / 24;
    double[] days = new double[PROFILE_DAYS];
    int dayCount = 0;
    for (int day = 1; day <= PROFILE_DAYS && horizons.stepsPerDay > 0; day++) {
      long centre = step - (long) day * horizons.stepsPerDay;
      long first = Math.max(centre - reach, newest - count + 1);
      long last = Math.min(centre + reach, newest);
      if (first <= Math.min(centre, last)) {
        for (long each = first; each <= last; each++) {
          days[dayCount] += at(values, each) / (last - first + 1);
        }
        dayCount++;
      }
    }
    Arrays.sort(days, 0, dayCount);
    return dayCount == 0 ? Double.NaN : (days[(dayCount - 1) / 2] + days[dayCount / 2]) / 2;
  }

  private double profile(long step) {
    return step <= newest ? at(profiles, step) : profileAt(step);
  }

  /**
   * What was, or is, forecast at an origin: the last value; the median of the last three; the daily
   * profile; the last value, and a mean of the last four, each moved along the profile; and the
   * paper's predictor around the profile and around the level.
   */
  double[] candidates(long origin, int horizon) {
    Horizons.Taps taps = horizons.taps(horizon);
    double last = at(values, origin);
    double level = at(levels, origin);
    double target =
        Double.isNaN(at(profiles, origin - Horizons.MEMORY_STEPS + 1))
            ? Double.NaN
            : profile(origin + horizon);
    boolean hasProfile = !Double.isNaN(target);
    double aroundProfile = 0;
    double aroundLevel = 0;
    int valueAt = Math.floorMod(origin, values.length);
    int profileAt = Math.floorMod(origin, profiles.length);
    for (int lag = 0; lag < Horizons.MEMORY_STEPS; lag++) {
      aroundProfile +=
          taps.aroundProfile()[lag]
              * (values[valueAt] - (hasProfile ? profiles[profileAt] : level));
      aroundLevel += taps.aroundLevel()[lag] * (values[valueAt] - level);
      valueAt = (valueAt == 0 ? values.length : valueAt) - 1;
      profileAt = (profileAt == 0 ? profiles.length : profileAt) - 1;
    }
    double base = hasProfile ? target : level;
    double trend = hasProfile ? target - at(profiles, origin) : 0;
    double second = at(values, origin - 1);
    double third = at(values, origin - 2);
    return new double[] {
      last,
      Math.max(Math.min(last, second), Math.min(Math.max(last, second), third)),
      base,
      Math.max(0, last + trend),
      Math.max(
          0, 0.4 * last + 0.3 * second + 0.2 * third + 0.1 * at(values, origin - 3) + trend / 2),
      Math.max(0, base + aroundProfile),
      Math.max(0, level + aroundLevel)
    };
  }

  /**
   * The scale of a forecast's error: it grows with the rate, and at short range with volatility.
   */
  double unitBps(long origin, int horizon, double forecastBps) {
    double power = Tuning.VOLATILITY_POWER / (1 + (double) horizon / Tuning.VOLATILITY_STEPS);
    return Math.sqrt(1e6 * (1e3 + (forecastBps + at(levels, origin)) / 2))
        * Math.pow(at(volatility, origin), power);
  }

  /** The highest rate to expect up to a horizon, before any chance: the last or the profile's. */
  double plainPeakBps(long origin, int horizon) {
    double peak = at(values, origin);
    for (int ahead = horizon; ahead > 0 && horizons.stepsPerDay > 0; ahead -= 1 + horizon / 16) {
      double profile = profile(origin + ahead);
      peak = profile > peak ? profile : peak;
    }
    return peak;
  }

  /** The highest slot since an origin. */
  double peakBps(long origin) {
    double peak = 0;
    for (long step = origin + 1; step <= newest; step++) {
      peak = Math.max(peak, at(peaks, step));
    }
    return peak;
  }

  private static double at(float[] ring, long step) {
    return ring[Math.floorMod(step, ring.length)];
  }

  private static void set(float[] ring, long step, double value) {
    ring[Math.floorMod(step, ring.length)] = (float) value;
  }

  void save(ModelState state, String key) {
    state.put(key, (double) newest, (double) count, recentChangeBps, usualChangeBps);
    for (int i = 0; i < rings().size(); i++) {
      state.putFloats(key + " ring " + i, rings().get(i));
    }
  }

  void restore(ModelState state, String key) {
    state.read(
        key,
        4,
        saved -> {
          newest = (long) saved.nextDouble();
          count = (long) saved.nextDouble();
          recentChangeBps = saved.nextDouble();
          usualChangeBps = saved.nextDouble();
        });
    for (int i = 0; i < rings().size(); i++) {
      state.readFloats(key + " ring " + i, rings().get(i));
    }
  }

  private List<float[]> rings() {
    return List.of(values, peaks, profiles, levels, volatility);
  }
}
