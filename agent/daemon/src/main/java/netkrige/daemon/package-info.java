/** The command line's entry point. */
package netkrige.daemon;
