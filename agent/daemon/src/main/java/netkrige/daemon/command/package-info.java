/** A class for each command, and the options that they share. */
package netkrige.daemon.command;
