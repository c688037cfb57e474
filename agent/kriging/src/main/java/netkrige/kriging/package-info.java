/** What all parts of the model share. The module has no I/O, threads or clock. */
package netkrige.kriging;
