package netkrige.network;

import static netkrige.network.FindingType.LEVEL_MISFIT;
import static netkrige.network.FindingType.PORT_SPEED;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class FindingsTest {
  private static final Disagreement MISFIT = new Disagreement(LEVEL_MISFIT, "a->b", "1 against 2");
  private static final Disagreement SPEED = new Disagreement(PORT_SPEED, "a->b", "1G against 10G");
  private static final Disagreement OTHER = new Disagreement(PORT_SPEED, "b->c", "1G against 40G");
  private static final Findings.Turnover NO_CHANGE = new Findings.Turnover(List.of(), List.of());

  private final Findings findings = new Findings();
  private List<Silence> silences = List.of();
  private long second;

  private Findings.Turnover slot(Disagreement... reports) {
    return findings.update(Instant.ofEpochSecond(++second), List.of(reports), silences);
  }

  private static Finding misfit(String message, long sinceSecond) {
    return new Finding(LEVEL_MISFIT, "a->b", message, Instant.ofEpochSecond(sinceSecond));
  }

  @Test
  void aFindingBeginsOnceFollowsItsMessageAndClears() {
    assertThat(slot(MISFIT, MISFIT).begun()).containsExactly(misfit("1 against 2", 1));
    assertThat(slot(new Disagreement(LEVEL_MISFIT, "a->b", "1\r\nagainst 3"))).isEqualTo(NO_CHANGE);
    assertThat(findings.open()).containsExactly(misfit("1 against 3", 1));
    assertThat(slot().cleared()).containsExactly(misfit("1 against 3", 1));
    assertThat(findings.open()).isEmpty();
    assertThat(slot(MISFIT).begun()).containsExactly(misfit("1 against 2", 4));
  }

  @Test
  void typeAndSubjectTellFindingsApartAndTheOldestIsFirst() {
    slot(OTHER);
    assertThat(slot(SPEED, MISFIT, OTHER).begun()).hasSize(2);
    assertThat(findings.open())
        .map(Finding::message)
        .containsExactly(OTHER.message(), MISFIT.message(), SPEED.message());
  }

  @Test
  void aHeldFindingThatIsSeenAgainIsNotNewAndThenClearsAsAnyOther() {
    slot(MISFIT, OTHER);
    findings.hold(finding -> finding.subject().equals("a->b"));
    assertThat(slot().cleared()).map(Finding::subject).containsExactly("b->c");
    assertThat(slot(MISFIT)).isEqualTo(NO_CHANGE);
    assertThat(slot().cleared()).containsExactly(misfit("1 against 2", 1));
  }

  @Test
  void aHeldFindingThatIsNotSeenAgainClearsInTheEnd() {
    slot(MISFIT);
    findings.hold(finding -> true);
    for (int i = 0; i < Findings.HELD_SLOTS; i++) {
      assertThat(slot()).isEqualTo(NO_CHANGE);
    }
    assertThat(slot().cleared()).hasSize(1);
  }

  @Test
  void aSilenceMatchesByTypeSubjectOrBothAndEndsAHold() {
    silences = List.of(new Silence(PORT_SPEED, "a->b"));
    slot(MISFIT, SPEED, OTHER);
    assertThat(findings.open())
        .map(Finding::message)
        .containsExactly(MISFIT.message(), OTHER.message());
    silences = List.of(new Silence(PORT_SPEED, null));
    slot(MISFIT, SPEED, OTHER);
    assertThat(findings.open()).map(Finding::message).containsExactly(MISFIT.message());
    findings.hold(finding -> true);
    silences = List.of(new Silence(null, "a->b"));
    slot(SPEED, OTHER);
    assertThat(findings.open()).map(Finding::message).containsExactly(OTHER.message());
  }

  @Test
  void aHistoryHasEachFindingOnceWithItsFirstTimeAndLastMessage() {
    FindingHistory history = new FindingHistory(List.of(new Silence(PORT_SPEED, null)));
    history.add(Instant.ofEpochSecond(1), List.of(MISFIT, SPEED));
    history.add(Instant.ofEpochSecond(2), List.of());
    history.add(Instant.ofEpochSecond(3), List.of(new Disagreement(LEVEL_MISFIT, "a->b", "last")));
    history.add(Instant.ofEpochSecond(4), List.of());
    assertThat(history.all()).containsExactly(misfit(MISFIT.message(), 1));
  }
}
