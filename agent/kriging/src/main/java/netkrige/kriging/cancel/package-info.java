/** Ends long work early. */
package netkrige.kriging.cancel;
