/** What the offline commands work out from recordings and discovery. */
package netkrige.daemon.study;
