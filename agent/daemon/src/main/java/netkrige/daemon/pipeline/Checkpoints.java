package netkrige.daemon.pipeline;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.config.text.Spelling;
import netkrige.network.time.Clock;
import netkrige.storage.ModelFiles;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what the model has learned: in its file each hour and on request, and across reloads. For
 * the slot's thread.
 */
public final class Checkpoints {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);
  private static final long SAVE_EVERY_MILLIS = 3_600_000;

  private final ModelFiles files;
  private final Clock clock;
  private long savedMillis;

  public Checkpoints(Path stateDir, Clock clock) {
    files = new ModelFiles(stateDir);
    this.clock = clock;
  }

  /**
   * Lets a new model go on from the one that it replaces, if that learns, or else from the file.
   */
  public void restore(Estimation estimation, @Nullable Estimation previous) {
    Map<String, float[]> learned = previous != null && previous.learns() ? previous.save() : null;
    if (previous != null && learned != null && previous.hasStepped()) {
      files.save(learned, previous.lastSlotEnd());
    }
    savedMillis = clock.wallMillis();
    if (estimation.learns()) {
      List<String> mismatches =
          estimation.restore(
              learned != null ? learned : files.load(Instant.ofEpochMilli(savedMillis)));
      if (!mismatches.isEmpty()) {
        LOG.warn(
            "The saved model has entries of an unexpected size, which are learned afresh: {} in all, first {}",
            mismatches.size(),
            Spelling.quote(mismatches.get(0)));
      }
    }
  }

  /** The file is written on another thread, so that no slot waits for the disk. */
  public void saveIfDue(Estimation estimation) {
    if (estimation.learns()
        && !estimation.hasFailed()
        && Math.abs(clock.wallMillis() - savedMillis) >= SAVE_EVERY_MILLIS) {
      savedMillis = clock.wallMillis();
      Map<String, float[]> entries = estimation.save();
      Instant lastSlotEnd = estimation.lastSlotEnd();
      new Thread(() -> files.save(entries, lastSlotEnd), "model-save").start();
    }
  }

  /** Saves a model that has seen a slot. */
  public void save(Estimation estimation) {
    if (estimation.learns() && estimation.hasStepped()) {
      files.save(estimation.save(), estimation.lastSlotEnd());
    }
  }
}
