package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * A table from the ways in which vendors spell a line to what the line means. A spelling is a
 * regular expression for the start of a line, in any case, in which {@code <ip>} stands for a
 * dotted quad. The first that fits wins.
 */
final class Spellings {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final String IP = "(?:" + OCTET + "\\.){3}" + OCTET + "(?![\\d.])";
  private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

  private final List<Matcher> matchers = new ArrayList<>();
  private final List<Consumer<Matcher>> meanings = new ArrayList<>();
  private final BitSet isDamage = new BitSet();

  Spellings on(Consumer<Matcher> meaning, String... spellings) {
    for (String spelling : spellings) {
      matchers.add(COMPILED.computeIfAbsent(spelling, Spellings::compile).matcher(""));
      meanings.add(meaning);
    }
    return this;
  }

  /** For what is left of a line that the earlier spellings would have fitted. */
  Spellings onDamage(Consumer<Matcher> meaning, String... spellings) {
    isDamage.set(matchers.size(), matchers.size() + spellings.length);
    return on(meaning, spellings);
  }

  private static Pattern compile(String spelling) {
    return Pattern.compile(spelling.replace("<ip>", IP), Pattern.CASE_INSENSITIVE);
  }

  /** Acts on a line, and says whether the table has it. */
  boolean read(LogLine line) {
    int found = find(line.text());
    if (found >= 0) {
      meanings.get(found).accept(matchers.get(found));
    }
    return found >= 0;
  }

  /** How much of the text's start is a spelling; 0 if it is none, or a damaged one. */
  int knownChars(String text) {
    int found = find(text);
    return found < 0 || isDamage.get(found) ? 0 : matchers.get(found).end();
  }

  private int find(String text) {
    for (int i = 0; i < matchers.size(); i++) {
      if (matchers.get(i).reset(text).lookingAt()) {
        return i;
      }
    }
    return -1;
  }

  /** The 32 bits of a dotted quad or a number, unsigned. */
  static long bits(String text) {
    return text.contains(".") ? Prefix.address(text).high() >>> 32 : Long.parseLong(text);
  }

  /** From an address and a length or a dotted mask; null if that is no mask. */
  static @Nullable Prefix network(String address, String mask) {
    long length = mask.contains(".") ? Long.bitCount(bits(mask)) : bits(mask);
    boolean isMask =
        mask.contains(".") ? bits(mask) == (-1L << (32 - length) & 0xFFFF_FFFFL) : length <= 32;
    return isMask ? Prefix.address(address).shortened((int) length) : null;
  }
}
