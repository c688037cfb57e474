package netkrige.kriging;

import java.util.List;

/**
 * The default model's tuned constants. Sizes, limits and tolerances stay beside their code.
 *
 * <p>Unless it says otherwise, a value was set by trial, with the scores of {@code
 * benchmarks/accuracy} on Abilene and GÉANT in view; none comes from a formal search. A
 * <em>judgement</em> is a value that those scores do not exercise, and only simulated traffic has
 * tried. Score a change on several seeds.
 */
public final class Tuning {
  // ---- The variances of flows.
  // A flow of the size that carries most bytes deviates by this share of its mean.
  public static final double FLOW_DEVIATION_SHARE = 0.45;
  // Deviation grows as the mean to this power. Measured: 0.70 to 0.75 on two backbones.
  public static final double DEVIATION_POWER = 0.7;
  // Behind a small link, that size is at most this share of its capacity. A judgement.
  public static final double NARROW_FLOW_SHARE = 0.3;
  // Surveyed flows all move together by this share of their means.
  public static final double SURVEY_NETWORK_SWING = 0.2;
  // The same for each of a router's two factors.
  public static final double SURVEY_ROUTER_SWING = 0.07;
  // Guessed flows are wrong one by one, so more of their movement counts as shared.
  public static final double GUESS_NETWORK_SWING = 0.3;
  // The same for each of a router's two factors.
  public static final double GUESS_ROUTER_SWING = 0.14;
  // In learning a variance, the readings count as at most this many samples.
  public static final double MAX_SAMPLE_WEIGHT = 50;
  // The starting variance counts as this many.
  public static final double START_VARIANCE_WEIGHT = 3;
  // A counter is read this early or late, which is noise in its rate. A judgement.
  public static final double TIMING_ERROR_SECONDS = 0.5;

  // ---- The means of flows, without a survey. Errors and variances are of logarithms.
  // Links whose capacities differ by this much count as of about one size.
  public static final double SIZE_LOG_WIDTH = 1.2;
  // In the utilisation of one size, that of all known links counts as this many.
  public static final double ANY_SIZE_LINKS = 4;
  // A flow falls as its count of hops to this power.
  public static final double HOP_POWER = 0.25;
  // Flows start so that no link is more than this many times as full as others of its size.
  public static final double FULLEST_START = 3;
  // How far a router's traffic is from what its capacity suggests.
  public static final double GRAVITY_ROUTER_ERROR = 0.8;
  // How far what a router sends is from what it receives.
  public static final double GRAVITY_DIRECTION_ERROR = 0.4;
  // How far one pair's flow is from what its routers suggest.
  public static final double PAIR_LOG_VARIANCE = 1;
  // The same for a link's local flow.
  public static final double LOCAL_LOG_VARIANCE = 2;
  // The share of a link's load that starts as local, to absorb wrong routing.
  public static final double LOCAL_SHARE = 0.03;
  // What is left of that at a transit router, which has no traffic of its own. A judgement.
  public static final double TRANSIT_LOCAL_FACTOR = 0.2;
  // How closely the fit follows a measured level.
  public static final double LEVEL_LOG_ERROR = 0.03;
  // How closely it follows a typical rate.
  public static final double HINT_LOG_ERROR = 0.1;
  // How far typical rates age together, as traffic grows.
  public static final double SHARED_HINT_LOG_ERROR = 0.04;
  // Both hold where fitted levels have this mean error. Against a better fit, they grow.
  public static final double HINT_PAR_ERROR = 0.3;
  // They grow by this factor at most.
  public static final double MAX_HINT_DOUBT = 4;
  // In that mean error, the assumed one counts as this many tested links.
  public static final double HINT_ASSUMED_LINKS = 2;
  // The usual misfit of a typical rate, against which that of a survey is weighed.
  public static final double TYPICAL_MISFIT = 0.17;
  // A survey this many times a finding's limit from a typical rate has missed traffic.
  public static final double MISSED_TRAFFIC_LIMITS = 1.5;
  // How loosely any other link is pulled towards the network's utilisation.
  public static final double CAPACITY_LOG_ERROR = 1.25;
  // The least share of what its capacity suggests that is added to a load before its logarithm.
  public static final double LEAST_LOG_OFFSET = 0.05;
  // The share with no typical rates, so that an idle link cannot starve its neighbours.
  public static final double MAX_LOG_OFFSET = 0.5;
  // A fitted level errs as if it were higher by this share of what its capacity suggests.
  public static final double LEVEL_ERROR_FLOOR = 0.3;
  // The mean error of fitted levels to assume while few cables are measured.
  public static final double ASSUMED_LEVEL_ERROR = 0.5;
  // How many tested links that assumption is worth.
  public static final double ASSUMED_LEVEL_LINKS = 8;
  // A tested link's error is capped, so that one odd link cannot widen every band.
  public static final double MAX_LEVEL_ERROR = 5;

  // ---- Virtual links and their bands.
  // How far to shrink from kriging towards plain scaling, before any cross-validation.
  public static final double ASSUMED_SHRINKAGE = 0.35;
  // How many tested links that assumption is worth.
  public static final double ASSUMED_SHRINKAGE_LINKS = 16;
  // Added to the best shrinkage, since a model fitted to the tested links favours kriging.
  public static final double EXTRA_SHRINKAGE = 0.3;
  // Widens a band without a survey: variances miss bursts that no measured link carries.
  public static final double GUESS_WIDENING = 1.3;
  // How far a link may have fallen below its typical rate, as a share of it.
  public static final double TYPICAL_BELOW = 0.25;
  // How far it may have risen above it.
  public static final double TYPICAL_ABOVE = 0.5;
  // Either side also has this many of the mean errors of a level without a typical rate.
  public static final double TYPICAL_FIT_SHARE = 0.55;
  // The band below a level from the topology or the survey, in mean errors.
  public static final double TOPOLOGY_BELOW = 2.2;
  // The band above it. Such levels are often far too low.
  public static final double TOPOLOGY_ABOVE = 4.6;
  // Doubt in a level counts in full once kriging leaves 1 over this of a link's deviation.
  public static final double UNEXPLAINED_GAIN = 4;
  // The same for the shrinkage.
  public static final double SHRINKAGE_GAIN = 2;
  // A surveyed level errs by this share of the measured links' median misfit.
  public static final double SURVEY_MISFIT_ERROR = 0.8;
  // It also errs by this share of what routers that the survey left out may send. A judgement.
  public static final double UNSURVEYED_ERROR = 0.3;
  // A link that shares flows with one that misfits may be off by this many times the misfit.
  public static final double MISROUTED_DOUBT = 1.5;
  // The same for one whose metric may be the wrong one, since a misfit shows only part of its
  // change.
  public static final double WRONG_METRIC_DOUBT = 3;
  // Once traffic passes this many times its usual total, bands grow with it.
  public static final double COVERED_GROWTH = 1.5;
  // The doubt in guessed traffic that other routes have moved, as a share of it. A judgement.
  public static final double MOVED_DOUBT = 0.6;

  // ---- Links with history.
  // The weight of a past slot halves in this much running time.
  public static final double HISTORY_HALF_LIFE_SECONDS = 2 * 86_400;
  // Against the readings' covariance, the flow model's counts as at least this many slots.
  public static final double MODEL_SAMPLES = 40;
  // The share by which each variance is raised, so that no regression is too sure.
  public static final double RIDGE = 0.01;
  // Readings are cut off this many spans between their deciles above the median.
  public static final double WILD_SPANS = 8;
  // Residuals are cut off here, so that one cannot widen the bands for days.
  public static final double WILD_RESIDUAL_DEVIATIONS = 6;
  // How far back the variances of a row's residuals look.
  public static final double FILL_MEMORY_SECONDS = 3 * 86_400;
  // How far back the short-term one looks.
  public static final double FILL_RECENT_SLOTS = 24;
  // The model's own variance counts as this many slots of a row's record.
  public static final long FILL_ASSUMED_SLOTS = 5;
  // What a row's record has not shown yet doubles a fill's variance in this time.
  public static final long FILL_DRIFT_SECONDS = 12 * 3_600;
  // The share of the model's variance that every fill keeps.
  public static final double FILL_LEAST_VARIANCE = 0.01;
  // The autoregression's starting weights count as this many residuals.
  public static final double AUTOREGRESSION_START_SAMPLES = 30;
  // What each of its refits keeps of the past.
  public static final double AUTOREGRESSION_FADE = 0.95;

  // ---- The traffic matrix. Also tried on simulated networks. Variances are of logarithms.

  // A flow's variance falls as its size to this power.
  public static final double MATRIX_SIZE_POWER = 0.4;
  // It stops growing below this share of the size that carries most bytes.
  public static final double MATRIX_SMALL_SHARE = 0.02;
  // The variance, from slot to slot, of a flow of that size.
  public static final double MATRIX_SLOT_VARIANCE = 0.2;
  // How far all flows move together from slot to slot.
  public static final double MATRIX_NETWORK_SWING = 0.3;
  // The same for each of a router's two factors.
  public static final double MATRIX_ROUTER_SWING = 0.2;
  // A flow's usual rate goes this far from gravity towards what its roughness suggests.
  public static final double ROUGHNESS_WEIGHT = 0.6;
  // This much of that is taken from the flow in the other direction.
  public static final double ROUGHNESS_REVERSE_SHARE = 0.15;
  // In learning a roughness, the changes count as at most this many times the starting value.
  public static final double ROUGHNESS_SAMPLES = 300;
  // Local flows start at this share of what the model gives them, since pairs explain most.
  public static final double MATRIX_LOCAL_SHARE = 0.1;
  // The flows follow a reading within this share of it.
  public static final double MATRIX_READING_ERROR = 0.01;
  // They follow an estimated row within this share of its own deviation.
  public static final double MATRIX_ESTIMATE_ERROR = 0.25;
  // The doubt in a flow before the readings are taken into account, without a survey.
  public static final double MATRIX_GUESS_VARIANCE = 0.27;
  // With no history to tell flows apart it is more by this share. A judgement.
  public static final double MATRIX_YOUNG_DOUBT = 1.5;
  // Half of that is left after this many slots. A judgement.
  public static final double MATRIX_YOUNG_SLOTS = 30;
  // The doubt in a surveyed flow.
  public static final double MATRIX_SURVEY_VARIANCE = 0.13;
  // A good survey misfits the links by up to this share. At twice that it is a guess. A judgement.
  public static final double GOOD_SURVEY_MISFIT = 0.12;
  // In such a one, a pair has at least this share of what the topology suggests. A judgement.
  public static final double MISSED_PAIR_SHARE = 0.5;
  // A flow is also in doubt by this share of how far it is from its usual rate.
  public static final double MATRIX_CHANGE_DOUBT = 0.4;
  // A flow's band reaches this many deviations each way. Most flows err by far less than one.
  public static final double MATRIX_BAND_DEVIATIONS = 1.65;

  // ---- Retired links and what-if. Each is a judgement, unless it says otherwise.
  // A regression errs this much more on new slots than on those that it was fitted to.
  public static final double OUT_OF_SAMPLE = 1.3;
  // A link drifts from its neighbours by about this share of its level in a week.
  public static final double WEEKLY_DRIFT = 0.08;
  // An input this unlikely may be a fault, so the band also covers what was expected of it.
  public static final double ODD_P_VALUE = 0.001;
  // An input that is lost is taken to swing by this share of its mean.
  public static final double UNSEEN_SWING = 0.25;
  // Real paths differ from computed ones, so no moved traffic is known better than this.
  public static final double ROUTING_DOUBT = 0.1;
  // Errors in moved traffic have heavy tails. Measured: the bands then hold 95% over eight seeds.
  public static final double MOVED_WIDENING = 1.25;

  // ---- Slow rows. A size is a share of the row's scale, which grows as its deviation does.
  // How long each offset lasts. The last one is the level's drift.
  public static final List<Double> SLOW_OFFSET_SECONDS =
      List.of(5.0, 60.0, 540.0, 7_200.0, 86_400.0, 30 * 86_400.0);
  // Their sizes. The scores have no slots below five minutes, so the first two are judgements.
  public static final List<Double> SLOW_OFFSET_SIZES = List.of(0.03, 0.05, 0.16, 0.12, 0.2, 0.3);
  // The sizes of the waves of a day and of half a day.
  public static final List<Double> SLOW_WAVE_SIZES = List.of(0.06, 0.03);
  // How long the waves and the learned weights last.
  public static final double SLOW_WEIGHT_SECONDS = 14 * 86_400;
  // How far the weights start from kriging towards plain scaling.
  public static final double SLOW_SHRINKAGE = 0.5;
  // The variance of the weights along plain scaling, relative to its square.
  public static final double SLOW_SCALING_VARIANCE = 0.05;
  // The same along the difference between kriging and scaling.
  public static final double SLOW_KRIGING_VARIANCE = 0.1;
  // The variance of one weight, for an input all of whose traffic crosses the row.
  public static final double SLOW_SHARED_VARIANCE = 0.1;
  // The deviation of any weight, since real paths differ from computed ones.
  public static final double SLOW_WEIGHT_DEVIATION = 0.04;
  // What a reading misses by beyond this many deviations is a burst.
  public static final double SLOW_BURST_DEVIATIONS = 2;
  // A burst moves this many of the offsets, the shortest first.
  public static final int SLOW_BURST_OFFSETS = 4;
  // Misses of one sign are a lasting step once their excess sums to this; one alone never does.
  public static final double SLOW_STEP_DEVIATIONS = 3;
  // After a step by this factor, a row is learned afresh. A judgement.
  public static final double SLOW_FAR_STEP = 1.5;
  // The offsets' sizes follow the misses of this many readings.
  public static final double SLOW_SCALE_READINGS = 48;
  // Their starting sizes count as this many.
  public static final double SLOW_START_READINGS = 3;
  // The least share of its starting size that an offset keeps.
  public static final double SLOW_LEAST_SCALE = 0.05;
  // In learning the sizes, a miss is cut off at this many deviations.
  public static final double SLOW_WILD_DEVIATIONS = 5;
  // A span that the last one nearly covers misses by this share less. A judgement.
  public static final double SLOW_OVERLAP_DISCOUNT = 0.35;
  // How far a row's scale goes from its level towards its newest reading.
  public static final double SLOW_READING_SHARE = 0.3;
  // The doubt in a reading that other routes shaped, as a share of what has moved. A judgement.
  public static final double SLOW_MOVED_DOUBT = 1.5;
  // Each side of a band, in deviations, until the fast links have tested it.
  public static final double SLOW_ASSUMED_BAND = 2.4;
  // How many tested readings that assumption is worth.
  public static final double SLOW_ASSUMED_BAND_READINGS = 20;
  // The least that a test may make of it, since the slow links may be rougher than the fast.
  public static final double SLOW_LEAST_BAND = 2.1;

  // ---- Anomalies.
  // How fast a link's level follows its readings.
  public static final double LEVEL_HALF_LIFE_SECONDS = 2 * 3_600;
  // How fast the records of residuals and of runs fade.
  public static final double RECORD_HALF_LIFE_SECONDS = 3 * 86_400;
  // The tail's slope is read between the band's end and this many times it.
  public static final double TAIL_REACH = 1.5;
  // The share of the tail that reaches that far on real traffic. More would be spikes.
  public static final double HEAVIEST_TAIL = 0.3;
  // That share counts as this many residuals of a link's record.
  public static final double ASSUMED_TAIL_RESIDUALS = 10;
  // This share of the mean measured rate is added before a logarithm, and is the least event.
  public static final double ANOMALY_OFFSET_SHARE = 0.02;
  // How fast the lasting mean size of a link's residuals follows them.
  public static final double USUAL_SIZE_HALF_LIFE_SECONDS = 2 * 86_400;
  // The same for the recent mean size.
  public static final double RECENT_SIZE_HALF_LIFE_SECONDS = 3_600;
  // The recent size's power in the geometric mean of the two.
  public static final double RECENT_SIZE_POWER = 0.33;
  // In choosing whom to blame, a link whose surprise goes on from the last slot counts this much.
  public static final double ONGOING_BLAME_WEIGHT = 2;
  // An event goes on at this share of the score that begins one, so that it does not flicker.
  public static final double ONGOING_SCORE_SHARE = 0.6;
  // A score that lasts this often is common enough to measure, and is seldom a fault.
  public static final double COMMON_RUNS_PER_DAY = 30;
  // Beyond it, runs are taken to get rarer as the score to this power. On GÉANT it is about 3.4.
  public static final double RUN_TAIL_POWER = 3.3;

  // ---- Findings. A misfit is the logarithm of a ratio of rates.
  // This share of the mean level is added to both rates.
  public static final double MISFIT_OFFSET = 0.3;
  // No misfit below this is a finding.
  public static final double LEAST_MISFIT_LIMIT = 0.45;
  // Nor is one below this many times the median of the network's links.
  public static final double MISFIT_LIMIT_MEDIANS = 4;
  // A misfit must last this long, since a burst may. After that, an anomaly ends too.
  public static final double LASTING_MISFIT_SECONDS = 6 * 3_600;
  // The limit starts this many times as high, since a survey knows no time of day.
  public static final double EARLY_MISFIT_FACTOR = 3;
  // It is down to its own value when a misfit has lasted this long.
  public static final double EARLY_MISFIT_SECONDS = 24 * 3_600;
  // The limit for a misfit that no flows at all explain.
  public static final double IMPOSSIBLE_MISFIT = 0.15;
  // A reading is borne out by a row on its path that shows this share of its misfit.
  public static final double CONFIRMING_SHARE = 0.5;
  // What no traffic explains, such as a router out of balance, must last this long. A judgement.
  public static final double LASTING_FAULT_SECONDS = 900;
  // What is left of the offset for a link that reads nothing, or should. A judgement.
  public static final double DEAD_OFFSET_SHARE = 0.1;
  // As much as a router's own protocols may send. A judgement.
  public static final double CONTROL_BPS = 1e5;
  // A router's own traffic may also be this share of its largest link. A judgement.
  public static final double OWN_TRAFFIC_SHARE = 2e-4;
  // Traffic on a link that no route uses counts from this share of its capacity at most. A
  // judgement.
  public static final double UNROUTED_CAPACITY_SHARE = 0.01;
  // Labels, framing and drops put a router out of balance by less than this. A judgement.
  public static final double IMBALANCE_LIMIT = 0.1;
  // Growth, or a survey of the busy hour, explains a smaller factor than this. A judgement.
  public static final double SURVEY_SCALE_LIMIT = 2.5;
  // Its logarithm starts this many times as high, since the readings may be a night's. A judgement.
  public static final double EARLY_SCALE_FACTOR = 2.1;

  // ---- Forecasts.
  // The Hurst exponent of traffic around its level.
  public static final double LEVEL_HURST = 0.95;
  // The same around the daily profile, which leaves less that persists.
  public static final double PROFILE_HURST = 0.85;
  // How much of a short-range band follows recent changes, against the usual ones.
  public static final double VOLATILITY_SHARE = 0.75;
  // The power of that volatility in the band, at a horizon of zero.
  public static final double VOLATILITY_POWER = 0.8;
  // Recent means this many steps, and the power has halved at that horizon.
  public static final int VOLATILITY_STEPS = 16;

  private Tuning() {}
}
