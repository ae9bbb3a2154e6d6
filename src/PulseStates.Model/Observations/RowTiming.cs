namespace PulseStates;

/// <summary>When a row was observed.</summary>
/// <param name="Epoch">
/// The leading edge of bin 0 for a rotation near the row's middle; meaningless where the header has an EpochProblem.
/// </param>
/// <param name="Period">The period at the site in seconds; 0 if unknown.</param>
/// <param name="Duration">Seconds of data; 0 if unknown.</param>
/// <param name="Phase">
/// The pulsar's phase at the epoch in turns. In folded files it counts from the first row's, and is 0 for rows that
/// are aligned as stored. In a row of phase +0.1 the pulse comes 0.1 turn earlier, so the row is turned that much
/// later before it is added.
/// </param>
internal readonly record struct RowTiming(Epoch Epoch, double Period, double Duration, double Phase = 0);
