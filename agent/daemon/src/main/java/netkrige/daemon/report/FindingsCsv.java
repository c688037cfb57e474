package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import netkrige.network.Finding;

/** Replay's findings, one in a row. */
public final class FindingsCsv {
  private FindingsCsv() {}

  public static void write(Writer out, List<Finding> findings) throws IOException {
    out.write("since,type,subject,message\n");
    for (Finding each : findings) {
      out.write(
          String.join(
              ",",
              each.since().toString(),
              each.type().label(),
              CsvText.quote(each.subject()),
              CsvText.quote(each.message())));
      out.write('\n');
    }
  }
}
