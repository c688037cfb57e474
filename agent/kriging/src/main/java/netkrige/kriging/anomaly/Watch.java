package netkrige.kriging.anomaly;

import netkrige.kriging.ModelState;
import netkrige.kriging.algebra.Matrices;

/** All that the detector keeps of one row. Not thread-safe. */
record Watch(int row, long intervalSeconds, Level level, Noise noise, Run run) {
  static Watch of(int row, String name, long intervalSeconds) {
    return new Watch(
        row,
        intervalSeconds,
        new Level(intervalSeconds),
        new Noise(intervalSeconds),
        new Run(name));
  }

  void save(ModelState state) {
    if (level.wasEverRead()) {
      state.put(key(state), Matrices.concat(level.numbers(), run.numbers()));
    }
    noise.save(state, row);
  }

  void restore(ModelState state) {
    state.read(
        key(state),
        Level.SAVED_NUMBERS + Run.SAVED_NUMBERS,
        saved -> {
          level.restore(saved);
          run.restore(saved);
        });
    noise.restore(state, row);
  }

  private String key(ModelState state) {
    return state.key("watch." + intervalSeconds, row);
  }
}
