namespace PulseStates;

/// <summary>What turns a shift of the dedispersed profile into a site arrival time.</summary>
/// <param name="Row">The row that the arrival time refers to, near the middle of the observation.</param>
/// <param name="Frequency">The frequency that the arrival time is quoted at, in MHz; 0 if unknown.</param>
/// <param name="Duration">Seconds of data that are not wholly flagged.</param>
internal sealed record TimingFrame(RowTiming Row, double Frequency, double Duration);
