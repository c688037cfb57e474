package netkrige.config.yaml;

import java.util.List;
import java.util.Optional;
import netkrige.config.Credentials;

/** Reads one entry of {@code credentials}. */
final class CredentialsReader {
  private CredentialsReader() {}

  static Optional<Credentials> read(Section section) {
    section.get("version").required().reference(List.of("2c"), "SNMP version");
    return section.get("community").required().secret().map(Credentials::new);
  }
}
