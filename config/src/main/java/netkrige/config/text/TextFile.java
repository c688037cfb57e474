package netkrige.config.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** Opens text as people save it: UTF-8, UTF-16 or Latin-1, with or without a mark, or gzipped. */
public final class TextFile {
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private TextFile() {}

  /** The encoding is judged from the first megabyte, so the file may be a pipe of any length. */
  public static BufferedReader open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(openBytes(file));
    try {
      byte[] start = peek(in, 2);
      if (Arrays.equals(start, new byte[] {0x1f, (byte) 0x8b})) {
        in = new BufferedInputStream(new GZIPInputStream(in));
      }
      BufferedReader reader =
          new BufferedReader(new InputStreamReader(in, charsetOf(peek(in, SAMPLE_BYTES))));
      do {
        reader.mark(1);
      } while (reader.read() == BYTE_ORDER_MARK);
      reader.reset();
      return reader;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The whole text, or an IOException if it has more than {@code maxChars} characters. */
  public static String read(Path file, int maxChars) throws IOException {
    try (Reader reader = open(file)) {
      return read(reader, maxChars);
    }
  }

  /** The same for the rest of a file that is open. */
  public static String read(Reader reader, int maxChars) throws IOException {
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[8192];
    for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
      if (text.append(buffer, 0, count).length() > maxChars) {
        throw new IOException("it is longer than the limit of " + maxChars + " characters");
      }
    }
    return text.toString();
  }

  private static InputStream openBytes(Path file) throws IOException {
    // A channel's stream seeks, which a pipe cannot; a channel's errors name their cause better.
    return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)
        ? new FileInputStream(file.toFile())
        : Files.newInputStream(file);
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] bytes = in.readNBytes(count);
    in.reset();
    return bytes;
  }

  private static Charset charsetOf(byte[] sample) throws IOException {
    if (sample.length >= 4) {
      if (sample[0] == 'P' && sample[1] == 'K' && sample[2] == 3) {
        throw new IOException("it is a zip archive or a spreadsheet; save it as plain text");
      }
      if (sample[2] == 0 && sample[3] == 0) {
        return Charset.forName("UTF-32LE");
      }
      // Telnet sends a NUL after a carriage return, which alone looks like UTF-16.
      boolean isTelnet = sample[0] == '\r' && sample[3] != 0;
      if ((sample[0] == -1 && sample[1] == -2) || (sample[0] != 0 && sample[1] == 0 && !isTelnet)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((sample[0] == -2 && sample[1] == -1) || (sample[0] == 0 && sample[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    boolean isWhole = sample.length < SAMPLE_BYTES;
    CoderResult asUtf8 =
        UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(sample), CharBuffer.allocate(sample.length), isWhole);
    return asUtf8.isError() ? Charset.forName("windows-1252") : UTF_8;
  }
}
