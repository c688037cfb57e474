/** Rows that are read less often than the slots: their levels, and their rates in between. */
package netkrige.kriging.slow;
