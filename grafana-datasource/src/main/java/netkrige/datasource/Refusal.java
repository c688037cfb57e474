package netkrige.datasource;

/** A request that gets a 4xx status and a message with the cause. */
final class Refusal extends RuntimeException {
  private final int status;

  Refusal(int status, String cause) {
    super(cause);
    this.status = status;
  }

  int status() {
    return status;
  }
}
