package netkrige.daemon.service;

import netkrige.config.Config;
import netkrige.config.InputException;
import netkrige.config.NetworkConfig;
import netkrige.network.Labelled;

/** Which part of the work a daemon does. */
public enum Role implements Labelled {
  /** Polls and estimates. */
  ALL,
  /** Polls a share of the routers, and writes their interface rates. */
  COLLECTOR,
  /** Reads interface rates from InfluxDB, and estimates. */
  ESTIMATOR;

  /** The role of a daemon that was given none. */
  public static Role usualFor(Config config) {
    return config.storage().readsTelegraf() ? ESTIMATOR : ALL;
  }

  /** Refuses a config with which this role could do nothing useful. */
  void check(Config config) {
    String flag = "--role " + label();
    if (this != ALL && config.storage().influxdb() == null) {
      throw new InputException(
          flag
              + " needs influxdb in the config, since that is where collectors and the estimator meet");
    }
    if (this != ESTIMATOR && config.storage().readsTelegraf()) {
      throw new InputException(
          flag
              + " polls routers, but with influxdb.telegraf that is Telegraf's job; use --role estimator");
    }
    if (this == ESTIMATOR && config.network().cables().isEmpty()) {
      throw new InputException(flag + " needs links in the config");
    }
  }

  /** The part of the network that is modelled: for a collector none. */
  NetworkConfig modelled(NetworkConfig network) {
    return this == COLLECTOR ? NetworkConfig.EMPTY : network;
  }
}
