namespace PulseStates;

// These records are the model file's content: renaming a property changes the format.
// Intensities are in units of the mean pulse's peak, and phases are bins of the turned template.

/// <summary>All that a model needs to time pulses.</summary>
/// <param name="Levels">From the training noise upwards; empty if nothing beat conventional timing.</param>
/// <param name="StretchLength">Rows that are aligned and scaled together.</param>
/// <param name="RowRotations">Rotations in a training row.</param>
/// <param name="SlopeResponse">How far the first descriptor moves when the pulse is one bin later.</param>
/// <param name="ConventionalError">The calibration error of uncorrected pulses.</param>
/// <param name="PaperResponse">The part of a shift that the 1/σ² mean of the states follows when pulses are classified again.</param>
/// <param name="StretchBias">A stretch's correction is too late by this over its number of rows.</param>
internal sealed record StateCalibration(
    DescriptorBank Bank,
    NoiseLevel[] Levels,
    StateRegion[] Regions,
    PulseHabit Habit,
    int StretchLength,
    double RowRotations,
    double SlopeResponse,
    double ConventionalError,
    double PaperResponse,
    double StretchBias);

/// <summary>
/// The numbers that describe a pulse, in order: its projections on the template's slope and on the template; each scale's
/// samples; each scale's gates; and for each state gate, the gate and the gate times the projection on the state's slope.
/// </summary>
internal sealed record DescriptorBank(SmoothingScale[] Scales, StateGate[] StateGates);

/// <summary>The pulse smoothed by a Gaussian of <paramref name="Sigma"/> bins, and sampled at some bins.</summary>
/// <param name="NoiseVariance">Of a sample of a training pulse.</param>
/// <param name="GateSamples">[gate]: an index into Bins.</param>
/// <param name="GateThresholds">[gate]: it rises smoothly from 0 to 1 as its sample passes this.</param>
internal sealed record SmoothingScale(double Sigma, double NoiseVariance, int[] Bins, int[] GateSamples, double[] GateThresholds);

/// <summary>Rises from 0 to 1, over a width of <paramref name="Softness"/>, as the projection on a unit direction passes a threshold.</summary>
/// <param name="Slope">A unit vector at right angles to the direction, so that the noise in the two projections is independent.</param>
internal sealed record StateGate(double[] Direction, double Threshold, double Softness, double[] Slope);

/// <summary>The weights for data with <paramref name="Noise"/> times the training noise; null where they did not pay.</summary>
internal sealed record NoiseLevel(double Noise, DescriptorWeights? Linear, DescriptorWeights? States);

/// <summary>A pulse's offset in bins is Values·descriptors − Mean. Values may stop short of the last descriptors.</summary>
/// <param name="CalibrationError">In bins: how well the training pulses tie these weights' zero to that of the model's main weights.</param>
internal sealed record DescriptorWeights(double[] Values, double Mean, double CalibrationError);

/// <summary>A pulse belongs to the state with the least Σ (precision·(feature − centre))² + cost, over the four features.</summary>
internal sealed record StateRegion(double[] Centre, double[] Precision, double Cost);

/// <summary>What the training pulses were like, so that unlike data can be told.</summary>
/// <param name="NoiseVariance">Per bin and row.</param>
/// <param name="ShapeVariance">The variance of a row less that of its noise, summed over bins.</param>
/// <param name="FluxDeviation">The mean absolute deviation of a row's flux from 1.</param>
internal sealed record PulseHabit(double[] Profile, double NoiseVariance, double ShapeVariance, double FluxDeviation);
