using System.Text.Json.Serialization;

namespace PulseStates;

// These records are the model file's content: renaming a stored name changes the format.
// Intensities are in units of the mean pulse's peak, and phases are bins of the turned template.
// What is nullable came with format version 2.

/// <summary>All that a model needs to time pulses.</summary>
/// <param name="Levels">From the training noise upwards; empty if nothing beat conventional timing.</param>
/// <param name="StretchLength">Rows that are aligned and scaled together.</param>
/// <param name="RowRotations">Rotations in a training row.</param>
/// <param name="SlopeResponse">How far the first descriptor moves when the pulse is one bin later.</param>
/// <param name="ConventionalError">The zero-point error of uncorrected pulses.</param>
/// <param name="PaperResponse">
/// The part of a shift that the states' 1/σ² mean follows when pulses are classified again.
/// </param>
/// <param name="StretchBias">A stretch's correction is too late by this over its number of rows.</param>
internal sealed record StateCalibration(
    [property: JsonPropertyName("bank")] DescriptorSet Descriptors,
    NoiseLevel[] Levels,
    StateRegion[] Regions,
    [property: JsonPropertyName("habit")] TrainingStatistics Training,
    int StretchLength,
    double RowRotations,
    double SlopeResponse,
    double ConventionalError,
    double PaperResponse,
    double StretchBias)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ErrorPrior? Errors { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ShapeMode[]? ShapeModes { get; init; }

    /// <summary>Null for a model of the band average.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ModelPortrait? Portrait { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrainingCampaign? Campaign { get; init; }
}

/// <summary>
/// The weights for data with <paramref name="Noise"/> times the training noise; null where they did not pay.
/// </summary>
internal sealed record NoiseLevel(double Noise, DescriptorWeights? Linear, DescriptorWeights? States);

/// <summary>
/// A pulse's offset in bins is Values·descriptors − Mean. Values may stop short of the last descriptors.
/// </summary>
/// <param name="ZeroPointError">
/// In bins: how well the training pulses tie these weights' zero to the main weights'.
/// </param>
internal sealed record DescriptorWeights(
    double[] Values,
    double Mean,
    [property: JsonPropertyName("calibrationError")] double ZeroPointError);

/// <summary>
/// A pulse belongs to the state with the least Σ (precision·(feature − centre))² + cost, over four features.
/// </summary>
internal sealed record StateRegion(double[] Centre, double[] Precision, double Cost);

/// <summary>What the training pulses were like, so that unlike data can be told.</summary>
/// <param name="NoiseVariance">Per bin and row.</param>
/// <param name="ShapeVariance">The variance of a row less that of its noise, summed over bins.</param>
/// <param name="FluxDeviation">The mean absolute deviation of a row's flux from 1.</param>
internal sealed record TrainingStatistics(
    double[] Profile, double NoiseVariance, double ShapeVariance, double FluxDeviation);

/// <summary>What the training pulses say of an arrival time's error, which one short piece cannot show.</summary>
/// <param name="DayToDayError">In bins: how far changes of shape between days may move an arrival time.</param>
/// <param name="Factors">By ascending length.</param>
internal sealed record ErrorPrior(JitterVariances Jitter, double DayToDayError, ErrorFactor[] Factors);

/// <summary>In bins²: the long-run variance of one row's offset, less that from its noise, by each estimator.</summary>
/// <param name="Linear">That of conventional timing if no linear weights paid.</param>
/// <param name="Main">By the model's richest weights.</param>
internal sealed record JitterVariances(double Conventional, double Linear, double Main);

/// <summary>
/// The scatter of held-out pieces of so many rows, over the errors that they measured for themselves: an EFAC.
/// </summary>
internal sealed record ErrorFactor(int Rows, double Factor);

/// <summary>
/// One way in which a mean profile can differ from the model's, other than by its phase, flux or baseline.
/// </summary>
/// <param name="Filter">[bin], of unit length.</param>
/// <param name="JitterVariance">The long-run variance of one row's projection, less that from white noise.</param>
/// <param name="DayVariance">What ordinary days add to that of their mean.</param>
/// <param name="Weight">Its share of ShapeDeviation².</param>
internal sealed record ShapeMode(double[] Filter, double JitterVariance, double DayVariance, double Weight);

/// <summary>What a model fits in each sub-band before it looks at the pulses' shapes.</summary>
/// <param name="Template">Null to use the model's one template in every sub-band.</param>
internal sealed record ModelPortrait(bool Wideband, bool Polarization, Portrait? Template);

/// <param name="PulsesPerDay">Rows in a typical training observation: the length that ScatterRatio is for.</param>
/// <param name="DayToDayShare">The part of ScatterRatio² that comes from changes of shape between days.</param>
/// <param name="Fingerprints">Digests of each observation's first and last rows.</param>
internal sealed record TrainingCampaign(int DayCount, int PulsesPerDay, double DayToDayShare, string[] Fingerprints);
