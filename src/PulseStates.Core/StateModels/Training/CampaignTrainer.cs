using PulseStates.Core.Numerics;
using PulseStates.Core.Portraits;
using PulseStates.Core.Reduction;
using PulseStates.Core.StateModels.Description;
using PulseStates.Core.StateModels.Timing;
using PulseStates.Core.StateModels.Training.Data;
using PulseStates.Core.StateModels.Training.States;
using PulseStates.Core.Templates;
using PulseStates.Core.Timing;

namespace PulseStates.Core.StateModels.Training;

/// <summary>Learns one model from many observations, each of which is read once.</summary>
internal static class CampaignTrainer
{
    /// <summary>The paper's case study.</summary>
    public const int DefaultClusterCount = 7;

    /// <summary>Of more days than this, so many are taken, evenly spread.</summary>
    private const int MostDays = 512;

    /// <summary>Days whose brightness sets the length of a stretch.</summary>
    private const int SurveyedDays = 9;

    public static PulseStateModel Train(
        PulseObservation[] observations, FitOptions options, int clusterCount, int seed, RunContext context)
    {
        PulseObservation[] days = Spread(Distinct(observations, context), MostDays);
        Check(days, options);
        days = WithLikeRows(days, context);

        TemplateSource? given = GivenTemplate(days, options);
        TemplateSource template = given ?? TemplateBuilder.Build(days, context).Content;
        days = Array.ConvertAll(days, day => day with { GivenTemplate = template });
        ModelPortrait? portrait = options.UsesPortrait ? PortraitOf(template, options) : null;
        (PulseWindows windows, int stretchLength) = Survey(days, options, context);
        windows = portrait?.Template is null ? TemplateNoise.Removed(windows) : windows;

        using var reader = new CampaignReader(days, windows, portrait, stretchLength);
        PulseObservation[] used = ReadAll(reader, days, windows, context);
        var set = new TrainingSet(reader.Rows(), context);
        if (set.Stretches.Length == 0)
        {
            throw TemplateBuilder.NoPulse(days[0].Label);
        }

        string label = used.Length == 1 ? used[0].Label : Invariant($"{used[0].Label} and {used.Length - 1} more");
        var source = new TrainingSource(used, label, used[0].Period!.Value, nameof(ClusteringAlgorithm.KMeans))
        {
            Portrait = portrait,
            TemplateName = given?.Name,
        };
        return ModelTrainer.Train(set, LabelledPulses.Cluster(set, clusterCount, seed, context), source, seed, context);
    }

    private static T[] Spread<T>(T[] items, int most)
    {
        T Evenly(int i) => items[(int)((long)i * items.Length / most)];
        return items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(Evenly)];
    }

    /// <summary>A day that came twice would be in the training data while it is held out.</summary>
    private static PulseObservation[] Distinct(PulseObservation[] observations, RunContext context)
    {
        var seen = new HashSet<string>();
        var distinct = new List<PulseObservation>();
        foreach (PulseObservation observation in observations)
        {
            string[] digests = [];
            Try(observation, context.Quiet(), () => digests = Fingerprint.Of(observation));
            string piece = Invariant($"{observation.Piece?.FirstPulse} {observation.Piece?.FirstChannel}");
            string key = $"{string.Concat(digests)} {piece}";
            if (digests.Length == 0 || seen.Add(key))
            {
                distinct.Add(observation);
            }
            else
            {
                context.Warn($"{observation.Label}: holds the same pulses as another observation, "
                    + "and is left out of the training.");
            }
        }

        return [.. distinct];
    }

    private static void Check(PulseObservation[] days, FitOptions options)
    {
        Array.ForEach(days, ToaBuilder.CheckPeriod);
        PulseObservation first = days[0];
        double period = first.Period!.Value;
        var setUp = new ModelMatch.SetUp(first.Source, period, first.BinCount, first.Frequency, first.Bandwidth);
        foreach (PulseObservation day in days)
        {
            if (ModelMatch.Mismatch(setUp, day, $"{first.Name} is") is { } reason)
            {
                throw new PulseStatesException("ModelMismatch", $"{reason}. Train a model for each.", day.Label);
            }

            if (options.Polarization)
            {
                Requirements.CheckPolarization(day);
            }
        }
    }

    /// <summary>
    /// Jitter falls with a row's length, so a model learns from rows of the length that most of them have.
    /// </summary>
    private static PulseObservation[] WithLikeRows(PulseObservation[] days, RunContext context)
    {
        bool AreAlike(PulseObservation a, PulseObservation b) =>
            ModelMatch.AreLikeRows(Stretches.RowRotations(a.Header) / Stretches.RowRotations(b.Header));

        // Days of a few rows each give no weights, and all of them serve for the states.
        if (days.All(day => day.PulseCount < StretchCorrector.LeastRowsForStates))
        {
            return days;
        }

        long RowsLike(PulseObservation day) =>
            days.Where(other => AreAlike(other, day)).Sum(other => (long)other.PulseCount);

        PulseObservation usual = days.MaxBy(RowsLike)!;
        foreach (PulseObservation day in days.Where(day => !AreAlike(day, usual)))
        {
            context.Warn(Invariant($"{day.Label}: a row holds {Stretches.RowRotations(day.Header):0} rotations, ")
                + Invariant($"and in most observations {Stretches.RowRotations(usual.Header):0}, ")
                + "so it is left out of the training.");
        }

        return Array.FindAll(days, day => AreAlike(day, usual));
    }

    /// <summary>
    /// That of the first day that has one, if it has all that the fit needs; else one is made, with its phase.
    /// </summary>
    private static TemplateSource? GivenTemplate(PulseObservation[] days, FitOptions options)
    {
        TemplateSource? given = days.Select(day => day.GivenTemplate).FirstOrDefault(template => template is not null);
        bool needsChannels = options.Wideband && days[0].ChannelCount > 1;
        bool lacksChannels = needsChannels && given?.Portrait is not { ChannelCount: > 1 };
        bool lacksPolarization = options.Polarization && given?.Portrait is not { StokesCount: 4 };
        return lacksChannels || lacksPolarization ? null : given;
    }

    private static ModelPortrait PortraitOf(TemplateSource template, FitOptions options)
    {
        if (options.Polarization && template.Portrait is not { StokesCount: 4 })
        {
            const string Reason = "has total intensity alone, and -Polarization needs four Stokes parameters.";
            throw new PulseStatesException("PolarizationRequired", Reason, template.Name);
        }

        int stokesCount = options.Polarization ? 4 : 1;
        Portrait? kept = template.Portrait is { } all
            ? all with { Profiles = Array.ConvertAll(all.Profiles, channel => channel[..stokesCount]) }
            : null;
        return new ModelPortrait(options.Wideband, options.Polarization, kept);
    }

    /// <summary>The template's windows, and a stretch that is long enough on a typical day.</summary>
    private static (PulseWindows Windows, int StretchLength) Survey(
        PulseObservation[] days, FitOptions options, RunContext context)
    {
        var locations = new List<PulseLocation>();
        var strengths = new List<double>();
        PulseStatesException? failure = null;
        foreach (PulseObservation day in Spread(days, SurveyedDays))
        {
            failure = Try(day, context.Quiet(), () =>
            {
                locations.Add(PulseSurvey.Locate(day with { Piece = null }, context.Quiet()));
                strengths.Add(locations[^1].CellSignalToNoise * Math.Sqrt(day.ChannelCount));
            }) ?? failure;
        }

        ObservationHeader header = days[0].Header;
        return locations.Count > 0
            ? (locations[0].Windows, Stretches.Length(Robust.Median(strengths), header, options.ResolutionFor(header)))
            : throw failure!;
    }

    /// <summary>Gives the days that gave rows.</summary>
    private static PulseObservation[] ReadAll(
        CampaignReader reader, PulseObservation[] days, PulseWindows windows, RunContext context)
    {
        var used = new List<PulseObservation>();
        for (int i = 0; i < days.Length; i++)
        {
            PulseObservation day = days[i];
            double done = i;
            void Report(double fraction) =>
                context.Progress("Reading the observations", (done + fraction) / days.Length);
            RunContext own = context.Apart((_, fraction) => Report(fraction));
            Try(day, context, () =>
            {
                bool gaveRows = reader.Read(day, ModelPass.Locate(day, windows, own), own);
                used.Add(gaveRows ? day : throw Requirements.LiveData(day));
            });
        }

        return used.Count > 0 ? [.. used] : throw Requirements.LiveData(days[0]);
    }

    /// <summary>
    /// One bad day does not end a campaign's training: it is left out with a warning. A full disk does end it.
    /// </summary>
    private static PulseStatesException? Try(PulseObservation day, RunContext context, Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (PulseStatesException exception) when (exception.ErrorId != "WriteFailed")
        {
            string message = exception.Path is null ? $"{day.Label}: {exception.Message}" : exception.Message;
            context.Warn($"{message} It is left out of the training.");
            return exception;
        }
    }
}
