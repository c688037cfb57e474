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

  private final ModelFile current;
  private final ModelFile earlier;
  private final ModelFile future;

  public ModelFiles(Path stateDir) {
    current = new ModelFile(stateDir);
    earlier = new ModelFile(stateDir, "model.bin.earlier");
    future = new ModelFile(stateDir, "model.bin.future");
  }

  /** The newest model that is not from the future; empty if there is none. */
  public synchronized Map<String, float[]> load(Instant now) {
    long latest = now.getEpochSecond() + NEAR_SECONDS;
    Map<String, float[]> saved = current.load();
    if (saved.isEmpty()) {
      return saved;
    }
    Map<String, float[]> other = future.peek();
    if (secondOf(other) > secondOf(saved) && secondOf(other) <= latest) {
      saved = other;
    } else if (secondOf(saved) > latest) {
      LOG.warn(
          "the saved model is dated {}, in the future, and is set aside",
          Instant.ofEpochSecond(secondOf(saved)));
      future.save(saved);
      other = earlier.peek();
      return secondOf(other) <= latest ? other : Map.of();
    }
    if (secondOf(saved) < now.getEpochSecond() - NEAR_SECONDS) {
      earlier.save(saved);
    }
    return saved;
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
