/** Scripts for shells that complete the command line, made from its own model. */
package netkrige.daemon.completion;
