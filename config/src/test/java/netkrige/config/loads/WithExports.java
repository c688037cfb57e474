package netkrige.config.loads;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import netkrige.config.FileHints;
import netkrige.config.text.RateUnit;
import netkrige.network.Readings;
import org.junit.jupiter.api.io.TempDir;

/** Reads files that are given as text, with ~ for a line end. */
abstract class WithExports {
  static final List<String> NAMES =
      List.of("a->b", "b->a", "a->b#2", "new york->a", "edge->a", "edge->b", "edge->new york");
  static final KnownRows ROWS =
      new KnownRows(NAMES, Collections.nCopies(NAMES.size(), 1e10), new BitSet());
  static final FileHints BERLIN = FileHints.NONE.orIn(ZoneId.of("Europe/Berlin"));

  @TempDir Path folder;
  final List<String> notes = new ArrayList<>();

  static FileHints hints(String unit, String... columns) {
    return new FileHints(
        null,
        unit.isEmpty() ? null : RateUnit.parseGiven(unit),
        Stream.of(columns).filter(each -> !each.isEmpty()).map(FileHints.Rename::parse).toList(),
        false);
  }

  Path file(String text) {
    try {
      return Files.writeString(folder.resolve("in.csv"), text.replace('~', '\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Readings> slots(LoadsFile file) {
    try (file) {
      return Stream.generate(file::next).takeWhile(Objects::nonNull).toList();
    }
  }

  List<Readings> slots(String text, FileHints hints) {
    return slots(LoadsFile.open(file(text), ROWS, hints, null, notes::add));
  }

  List<String> readings(String text) {
    return readings(text, FileHints.NONE);
  }

  /** Each as its time of day in UTC, its link, and its Mbit/s. */
  List<String> readings(String text, FileHints hints) {
    return readings(slots(text, hints));
  }

  static List<String> readings(List<Readings> slots) {
    return slots.stream()
        .flatMap(
            slot ->
                IntStream.range(0, NAMES.size())
                    .filter(row -> !Double.isNaN(slot.bps()[row]))
                    .mapToObj(
                        row ->
                            slot.time().toString().substring(11, 16)
                                + (" " + NAMES.get(row) + " ")
                                + Math.round(slot.bps()[row] / 1e6)))
        .toList();
  }
}
