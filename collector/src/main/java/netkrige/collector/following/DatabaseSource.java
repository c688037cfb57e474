package netkrige.collector.following;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;

/** Where a link-state database is read from, again and again. For one thread. */
interface DatabaseSource {
  /**
   * The database at one time.
   *
   * @param place where it was read, such as "at chicago"
   * @param borderRouters the IDs of routers that may have links in areas that it lacks
   * @param faults why a part of it is missing that should be there
   * @param remarks what else the operator should know
   */
  record DatabaseView(
      String place,
      List<Announcement> announcements,
      Set<String> borderRouters,
      List<String> faults,
      List<String> remarks) {}

  /** Throws with the cause if there is nothing that can be trusted. */
  DatabaseView read() throws IOException, InterruptedException;

  /** The pause between two reads. */
  Duration period();
}
