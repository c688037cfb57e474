/** Forecasts of each link, up to a day ahead. */
package netkrige.kriging.forecast;
