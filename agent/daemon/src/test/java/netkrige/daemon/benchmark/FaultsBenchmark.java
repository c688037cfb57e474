package netkrige.daemon.benchmark;

import netkrige.daemon.FaultMix;

/** A long mix of faults. The arguments are how many, and the seed. */
final class FaultsBenchmark {
  private FaultsBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Scratch scratch = Scratch.create();
    System.out.println("After a failure, the stores and logs stay in " + scratch.path());
    try (FaultMix mix = new FaultMix(scratch.path(), Long.parseLong(arguments[1]))) {
      System.out.print(mix.run(Integer.parseInt(arguments[0])));
    }
    scratch.close();
  }
}
