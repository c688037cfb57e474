/** Runs the model in the daemon: its settings, fits, checkpoints and events. */
package netkrige.daemon.pipeline;
