package netkrige.storage;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import netkrige.storage.store.StoreReader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The saved model, and the two that a wrong clock would otherwise cost: the one from before the
 * last downtime, in case the clock is ahead, and one that is dated in the future, in case it is
 * behind.
 */
public final class ModelFiles {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFiles.class);

  /** The end of the model's last slot, in two floats since one cannot hold it. */
  private static final String TIME = "last_slot";

  private static final int LOW_BITS = 20;
  private static final long NEAR_SECONDS = StoreReader.LONGEST_PAUSE.toSeconds();

  /** A model that is this far ahead can drop what it has too much, and go on. */
  private static final long MAX_LEAD_SECONDS = 86_400;

  private final ModelFile current;
  private final ModelFile earlier;
  private final ModelFile future;

  public ModelFiles(Path stateDir) {
    current = new ModelFile(stateDir);
    earlier = new ModelFile(stateDir, "model.bin.earlier");
    future = new ModelFile(stateDir, "model.bin.future");
  }

  /** The saved model that suits the time; empty if there is none. */
  public synchronized Map<String, float[]> load(Instant now) {
    long second = now.getEpochSecond();
    Map<String, float[]> saved = current.load();
    if (saved.isEmpty()) {
      return saved;
    }
    Map<String, float[]> setAside = future.peek();
    if (secondOf(setAside) > secondOf(saved) && secondOf(setAside) <= second + NEAR_SECONDS) {
      saved = setAside;
    }
    long leadSeconds = secondOf(saved) - second;
    if (leadSeconds < -NEAR_SECONDS) {
      earlier.save(saved);
    }
    if (leadSeconds <= NEAR_SECONDS) {
      return saved;
    }
    Map<String, float[]> before = earlier.peek();
    boolean isUsable = secondOf(before) <= second + NEAR_SECONDS;
    if (leadSeconds <= MAX_LEAD_SECONDS && !(isUsable && second - secondOf(before) < leadSeconds)) {
      return saved;
    }
    LOG.warn(
        "the saved model is dated {}, in the future, and is set aside",
        Instant.ofEpochSecond(secondOf(saved)));
    future.save(saved);
    return isUsable ? before : Map.of();
  }

  public synchronized void save(Map<String, float[]> entries, Instant lastSlotEnd) {
    long second = lastSlotEnd.getEpochSecond();
    Map<String, float[]> dated = new TreeMap<>(entries);
    dated.put(TIME, new float[] {(float) (second >> LOW_BITS), (float) (second % (1 << LOW_BITS))});
    current.save(dated);
  }

  /** 0 if it is not dated. */
  private static long secondOf(Map<String, float[]> entries) {
    float[] parts = entries.get(TIME);
    return parts == null || parts.length != 2 ? 0 : ((long) parts[0] << LOW_BITS) + (long) parts[1];
  }
}
