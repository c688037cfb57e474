package netkrige.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import netkrige.config.InputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The saved model, {@code model.bin}. Format 1 is, big-endian: the magic number, the format, the
 * number of entries; for each entry its name's length and UTF-8 bytes, its length and floats; and
 * last a CRC-32 of all that.
 */
public final class ModelFile {
  private static final Logger LOG = LoggerFactory.getLogger(ModelFile.class);
  private static final int MAGIC = 0x4e4b4d44;
  private static final int FORMAT = 1;

  private final Path path;

  public ModelFile(Path stateDir) {
    this(stateDir, "model.bin");
  }

  ModelFile(Path stateDir, String name) {
    path = stateDir.resolve(name);
  }

  /** For commands, which leave the file alone: empty if it is missing or cannot be used. */
  public Map<String, float[]> peek() {
    try {
      return read();
    } catch (IOException | InputException e) {
      return Map.of();
    }
  }

  /**
   * For the daemon: empty if the file is missing, or is damaged and has been set aside.
   *
   * @throws InputException if a newer release wrote it
   */
  public Map<String, float[]> load() {
    try {
      return Files.exists(path) ? read() : Map.of();
    } catch (IOException e) {
      Path aside = path.resolveSibling("model.bin.damaged");
      try {
        Files.move(path, aside, StandardCopyOption.REPLACE_EXISTING);
        LOG.warn(
            "{}: {}; set aside as {}, and the model starts afresh",
            path,
            InputException.reason(e),
            aside.getFileName());
      } catch (IOException unmoved) {
        LOG.warn("{}: {}; the model starts afresh", path, InputException.reason(e));
      }
      return Map.of();
    }
  }

  private Map<String, float[]> read() throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path));
    int end = bytes.limit() - Integer.BYTES;
    CRC32 checksum = new CRC32();
    checksum.update(bytes.array(), 0, Math.max(0, end));
    if (end < 3 * Integer.BYTES
        || bytes.getInt() != MAGIC
        || bytes.getInt(end) != (int) checksum.getValue()) {
      throw new IOException("the file is damaged");
    }
    int format = bytes.getInt();
    if (format > FORMAT) {
      throw new InputException(
          "%s: has format %s, from a newer netkrige; upgrade, or move the file away"
              .formatted(path, format));
    }
    Map<String, float[]> entries = new HashMap<>();
    for (int count = bytes.getInt(); count > 0; count--) {
      byte[] name = new byte[bytes.getInt()];
      bytes.get(name);
      float[] values = new float[bytes.getInt()];
      bytes.asFloatBuffer().get(values);
      bytes.position(bytes.position() + Float.BYTES * values.length);
      entries.put(new String(name, UTF_8), values);
    }
    return entries;
  }

  /** Replaces the file in one step. A failure is logged, and leaves the old file. */
  public synchronized void save(Map<String, float[]> entries) {
    Path draft = path.resolveSibling("model.bin.new");
    try {
      try (FileOutputStream file = new FileOutputStream(draft.toFile())) {
        CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32());
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
        out.writeInt(MAGIC);
        out.writeInt(FORMAT);
        out.writeInt(entries.size());
        for (Map.Entry<String, float[]> entry : entries.entrySet()) {
          byte[] name = entry.getKey().getBytes(UTF_8);
          ByteBuffer bytes =
              ByteBuffer.allocate(
                  2 * Integer.BYTES + name.length + Float.BYTES * entry.getValue().length);
          bytes
              .putInt(name.length)
              .put(name)
              .putInt(entry.getValue().length)
              .asFloatBuffer()
              .put(entry.getValue());
          out.write(bytes.array());
        }
        out.flush();
        out.writeInt((int) checked.getChecksum().getValue());
        out.flush();
        file.getFD().sync();
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // On a full disk the draft would hold space that the store needs.
      boolean isTidy = draft.toFile().delete() || !Files.exists(draft);
      LOG.warn(
          "{}: cannot save the model: {}{}",
          path,
          InputException.reason(e),
          isTidy ? "" : "; " + draft + " is left over");
    }
  }
}
