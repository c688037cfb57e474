package netkrige.daemon.command;

import java.util.List;
import netkrige.config.InputException;
import netkrige.config.text.Spelling;
import netkrige.network.Topology;

/** A link's name on the command line. */
final class LinkOption {
  private LinkOption() {}

  static int link(Topology topology, String option, String name) {
    List<String> names = topology.links().stream().map(Topology.Link::name).toList();
    if (!names.contains(name)) {
      throw new InputException(
          option + " " + Spelling.quote(name) + ": unknown link; " + Spelling.advice(name, names));
    }
    return names.indexOf(name);
  }
}
