package netkrige.daemon.study;

import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import netkrige.daemon.report.CsvText;
import netkrige.daemon.report.EstimatesCsv;
import netkrige.daemon.report.MatrixCsv;
import netkrige.daemon.report.Progress;
import netkrige.kriging.matrix.AnsweredSlot;
import netkrige.kriging.matrix.MatrixEstimator;
import netkrige.kriging.model.Model;
import netkrige.network.Estimates;
import netkrige.network.Event;
import netkrige.network.FindingHistory;
import netkrige.network.Forecast;
import netkrige.network.Readings;
import netkrige.network.Topology;
import org.jspecify.annotations.Nullable;

/** Runs a model over a loads file, and writes its estimates or its forecasts. */
public final class Replay {
  private final Model model;
  private final int linkCount;
  private final EstimatesCsv csv;
  private final FindingHistory findings;
  private final List<Event> events = new ArrayList<>();
  private final MatrixEstimator matrix = new MatrixEstimator();
  private @Nullable MatrixCsv flowsCsv;

  public Replay(Model model, Topology topology, Writer out, FindingHistory findings)
      throws IOException {
    this.findings = findings;
    this.model = model;
    linkCount = topology.linkCount();
    csv = new EstimatesCsv(out, topology);
  }

  /** From the next slot on, each one's flows are written too. */
  public void writeFlowsTo(Writer out) throws IOException {
    flowsCsv = new MatrixCsv(out);
  }

  public void estimate(SlotFiles loads, Progress progress) throws IOException {
    for (Readings row = loads.next(); row != null; row = loads.next()) {
      csv.write(feed(row, progress));
    }
  }

  /** Each row holds what the slots at least {@code horizon} before it predict. Says if any does. */
  public boolean forecast(SlotFiles loads, Duration horizon, Progress progress) throws IOException {
    Deque<Readings> heldBack = new ArrayDeque<>();
    Estimates origin = null;
    boolean hasForecast = false;
    for (Readings row = loads.next(); row != null; row = loads.next()) {
      heldBack.add(row);
      while (!heldBack.element().time().isAfter(row.time().minus(horizon))) {
        origin = feed(heldBack.remove(), progress);
      }
      List<Optional<Forecast>> forecasts = new ArrayList<>();
      long aheadSeconds =
          origin == null ? 0 : Duration.between(origin.time(), row.time()).toSeconds();
      Estimates known = origin != null ? origin : Estimates.of(row, loads.measured());
      for (int link = 0; link < linkCount; link++) {
        forecasts.add(aheadSeconds == 0 ? Optional.empty() : model.forecast(link, aheadSeconds));
      }
      csv.writeForecast(row.time(), known.kind(), forecasts);
      hasForecast |= forecasts.stream().anyMatch(Optional::isPresent);
    }
    for (Readings row : heldBack) {
      feed(row, progress);
    }
    return hasForecast;
  }

  private Estimates feed(Readings row, Progress progress) throws IOException {
    progress.show(() -> "Replaying " + row.time());
    Model.Step step = model.step(row);
    findings.add(row.time(), model.disagreements());
    step.events().stream().filter(event -> event.end() != null).forEach(events::add);
    AnsweredSlot answered = flowsCsv == null ? null : model.lastSlot().orElse(null);
    if (flowsCsv != null && answered != null) {
      flowsCsv.write(row.time(), matrix.estimate(answered).flows());
    }
    return step.estimates();
  }

  /** An event that lasts to the end of the file has no end. */
  public void writeEvents(Writer out) throws IOException {
    out.write("start,end,link,type,expected_bps,seen_bps\n");
    for (Event event :
        Stream.concat(events.stream(), model.openEvents().stream())
            .sorted(Comparator.comparing(Event::start))
            .toList()) {
      StringBuilder line =
          new StringBuilder(event.start() + "," + Objects.toString(event.end(), ""));
      line.append(',').append(CsvText.quote(event.link())).append(',').append(event.type().label());
      CsvText.appendBps(line, event.expectedBps());
      CsvText.appendBps(line, event.seenBps());
      out.append(line).append('\n');
    }
  }
}
