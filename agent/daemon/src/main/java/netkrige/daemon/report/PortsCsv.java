package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.stream.Collectors;
import netkrige.collector.ports.StoredPorts;
import netkrige.collector.rates.RouterRates;
import netkrige.network.series.Field;

/** The history of ports: a row for each port and slot. The header comes with the first row. */
public final class PortsCsv {
  private final Writer out;
  private boolean isEmpty = true;

  public PortsCsv(Writer out) {
    this.out = out;
  }

  public void write(StoredPorts.StoredPort port) throws IOException {
    if (isEmpty) {
      isEmpty = false;
      out.write(
          StoredPorts.FIELDS.stream()
              .map(Field::name)
              .collect(Collectors.joining(",", "time,router,interface,", "\n")));
    }
    StringBuilder line = new StringBuilder(port.time().toString());
    line.append(',').append(CsvText.quote(port.router()));
    line.append(',').append(CsvText.quote(port.name()));
    for (int field = 0; field < port.values().length; field++) {
      float value = port.values()[field];
      if (!Float.isFinite(value)) {
        line.append(',');
      } else if (field == RouterRates.UP) {
        line.append(',').append(value > 0);
      } else if (field < RouterRates.USUAL_FIELD_COUNT) {
        CsvText.appendBps(
            line, field == RouterRates.SPEED_BPS ? RouterRates.wholeSpeedBps(value) : value);
      } else {
        line.append(',')
            .append(new BigDecimal(Float.toString(value)).stripTrailingZeros().toPlainString());
      }
    }
    out.append(line).append('\n');
  }

  public boolean isEmpty() {
    return isEmpty;
  }
}
