package netkrige.daemon.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import netkrige.daemon.demo.PaperExperiment;
import netkrige.testbed.Child;

/** Times a replay of a day on the demo's network, for benchmarks/model. */
public final class ReplayBenchmark {
  private ReplayBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = Scratch.create()) {
      Path folder = scratch.path();
      Files.writeString(folder.resolve("n.yaml"), PaperExperiment.yaml());
      Child.netkrige(folder, "simulate", "-c", "n.yaml", "--out", "all.csv").exitStatus();
      try (Stream<String> lines = Files.lines(folder.resolve("all.csv"))) {
        Files.write(
            folder.resolve("in.csv"),
            lines.map(line -> String.join(",", Arrays.copyOf(line.split(",", -1), 19))).toList());
      }
      long start = System.nanoTime();
      int status =
          Child.netkrige(folder, "replay", "-c", "n.yaml", "--loads", "in.csv", "--out", "out.csv")
              .exitStatus();
      System.out.printf(
          Locale.ROOT,
          "Replay of a day of 10 s slots on the demo's network, start-up included: %.1f s, status %d%n",
          (System.nanoTime() - start) / 1e9,
          status);
    }
  }
}
