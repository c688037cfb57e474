package netkrige.collector.following;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import netkrige.network.Overrides;
import netkrige.network.Readings;
import netkrige.testbed.IsisDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is old or missing in IS-IS, or in the store, must not pass for the present. */
class LingeringEntriesTest {
  private static final String FOUR =
      "a: {system_id: a}, b: {system_id: b}, c: {system_id: c}, d: {system_id: d}";

  @TempDir Path folder;

  private FollowedFiles ring(String files) throws Exception {
    return new FollowedFiles(folder, files, FOUR, "a-b b-c c-d d-a");
  }

  private static IsisDatabase ringWith(String fourth) {
    return new IsisDatabase(2)
        .cable("a", "b", 1, 1)
        .cable("b", "c", 1, 1)
        .cable("c", fourth, 1, 1)
        .cable(fourth, "a", 1, 1);
  }

  private static String text(IsisDatabase isis) {
    return isis.print() + "a#";
  }

  @Test
  void theLanOfTheLivingCountsThoughMostOfItsRoutersAreDead() throws Exception {
    IsisDatabase isis = new IsisDatabase(2).lan("a.01", 1, "a", "b", "c", "d", "e");
    try (FollowedFiles files =
        new FollowedFiles(
            folder, "f", FOUR + ", e: {}, ix: {segment: true}", "a-ix b-ix c-ix d-ix e-ix")) {
      assertThat(files.write("f", text(isis))).isEmpty();
      isis.withdraw("d", "a.01").withdraw("e", "a.01").lan("d.01", 1, "d", "e");
      assertThat(files.write("f", text(isis))).containsExactly("a->ix", "b->ix", "c->ix");
      assertThat(files.detail()).doesNotContain("split");
      isis.withdraw("a.01", "d").withdraw("a.01", "e");
      assertThat(files.write("f", text(isis))).containsExactly("d->ix", "e->ix");
      assertThat(files.detail()).contains("ix seems to have split; the ports of d, e");
    }
  }

  @Test
  void aRefusedFileDoesNotOutvoteARouterThatCountsAnew() throws Exception {
    IsisDatabase old = ringWith("d");
    for (int i = 0; i < 9; i++) {
      old.line("c", "NLPID: 0xCC");
    }
    try (FollowedFiles files = ring("f, g")) {
      files.write("f", text(old));
      files.write("g", text(old));
      assertThat(files.write("g", "")).isEmpty();
      assertThat(files.write("f", text(ringWith("d").withdraw("c", "d")))).containsExactly("c->d");
    }
  }

  @Test
  void aStrangerElsewhereIsNotTheRouterThatIsGone() throws Exception {
    IsisDatabase isis =
        ringWith("d").cable("a", "x", 1, 1).withdraw("a", "d").withdraw("c", "d").expire("d");
    try (FollowedFiles files = ring("f")) {
      assertThat(files.write("f", text(isis))).containsExactly("c->d", "d->a");
    }
  }

  @Test
  void aStrangerInARoutersPlaceMayBeItUnlessBothWereSeenTogether() throws Exception {
    try (FollowedFiles files = ring("f")) {
      files.write("f", text(ringWith("d")));
      assertThat(files.write("f", text(ringWith("x")))).isEmpty();
      assertThat(files.detail()).contains("lacks d, which may be x");
      files.write("f", text(ringWith("d").cable("c", "x", 1, 1).cable("x", "a", 1, 1)));
      assertThat(files.write("f", text(ringWith("x")))).containsExactly("c->d", "d->a");
    }
  }

  @Test
  void anOverloadBitStaysWhileItsLevelIsMissing() throws Exception {
    String lower = text(new IsisDatabase(1).cable("a", "b", 1, 1));
    try (FollowedFiles files = ring("f")) {
      files.write("f", ringWith("d").overload("a").print() + lower);
      files.write("f", lower);
      assertThat(files.state.overloadedLinks().stream()).containsExactly(0, 7);
      files.write("f", ringWith("d").print() + lower);
      assertThat(files.state.overloadedLinks().stream()).isEmpty();
    }
  }

  @Test
  void aFileThatEndsBetweenParallelCablesIsRefused() throws Exception {
    String whole = ringWith("d").cable("d", "a", 1, 1).print();
    try (FollowedFiles files = ring("f")) {
      files.write("f", whole);
      assertThat(files.follower.status().isWell()).isTrue();
      files.write("f", whole.substring(0, whole.lastIndexOf("  Metric")));
      assertThat(files.detail()).contains("cut short", "all of its links to 'a'");
    }
  }

  @Test
  void aStoredSlotCountsUntilAPortOrTheDatabaseSpeaks() throws Exception {
    try (FollowedFiles files = ring("f")) {
      int rows = files.network.topology().rowCount();
      Readings stored = Readings.blank(Instant.EPOCH, rows);
      stored.downLinks().set(0, 6);
      files.follower.inherit(stored.with(new Overrides(Map.of(6, 77L), Map.of(6, true), Map.of())));
      assertThat(files.state.downLinks()).isEqualTo(stored.downLinks());
      assertThat(files.state.metrics().get(6)).isEqualTo(77);
      assertThat(files.state.overloadedLinks().stream()).containsExactly(5, 6);

      Readings slot = Readings.blank(Instant.EPOCH, rows);
      slot.downLinks().set(0, 2);
      slot.bps()[3] = 5e6;
      slot.bps()[4] = 900;
      files.follower.observe(slot);
      assertThat(files.write("f", "")).as("hellos are no traffic").containsExactly("c->d");

      String cut = text(ringWith("d").withdraw("a", "b"));
      assertThat(files.write("f", cut)).isEqualTo(List.of("a->b"));
      assertThat(files.state.overloadedLinks().stream()).isEmpty();
      files.follower.observe(slot);
      assertThat(files.write("f", "")).containsExactly("a->b");
    }
  }
}
