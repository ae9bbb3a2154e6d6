using PulseStates.Core.Plotting.Figures;
using PulseStates.Core.Plotting.Pictures;
using PulseStates.Core.StateModels.Testing;

namespace PulseStates.Core.Plotting.Report;

/// <summary>
/// What a campaign's report opens with: did the model help, by how much, and are the errors honest.
/// </summary>
internal static class CampaignAnswer
{
    private const string Helped = "Did the model help?";
    private const string Honest = "Are the errors honest?";
    private const string TooFew = "Too few pieces to tell";
    private const string NeedsMore = "A test needs more held-out days, or longer ones";

    private const string HowToTrain =
        "Where each day holds many rows, New-PulseStateModel learns a model and says what it would gain.";

    private const string HowToTest =
        "The model is untested. Test-PulseStateModel measures the gain and the errors on days that it has not seen.";

    private const string TooShortToTest =
        "There is no test: that compares pieces of a day, and these days have too few rows to cut.";

    /// <summary>The scatter over error within which errors count as honest.</summary>
    private static readonly Interval HonestRange = new(1 - TestVerdict.HonestWithin, 1 + TestVerdict.HonestWithin);

    private static readonly Card NoGain =
        new(Helped, "No, and it did no harm", "Training found no sure gain, so the arrival times are conventional");

    /// <param name="days">Null if no day gave an arrival time.</param>
    public static void Write(HtmlPage page, CampaignDays? days, PulseStateModel? model, PulseStateModelTest? test)
    {
        if (test is { PieceCount: > 0 })
        {
            Card gain = model?.Kind == StateModelKind.Conventional ? NoGain : TestedGain(test);
            page.Answer(gain, TestedHonesty(test));
            page.Paragraph(Wording.Join(" ", Evidence(test), test.Verdict));
        }
        else
        {
            page.Answer(UntestedGain(model, days?.HasModel == true), UntestedHonesty(days));
            page.Paragraph(test?.Verdict ?? Advice(days, model));
        }

        if (days is not null && DayToDay(days) is { } sentence)
        {
            page.Paragraph(sentence);
        }
    }

    private static string Advice(CampaignDays? days, PulseStateModel? model)
    {
        if (model is null && days?.HasModel != true)
        {
            return HowToTrain;
        }

        bool areShort = days?.Toas.All(toa => toa.ErrorKind != ToaErrorKind.Measured) == true;
        return areShort ? TooShortToTest : HowToTest;
    }

    private static Card TestedGain(PulseStateModelTest test)
    {
        if (TestVerdict.HasTooFewPieces(test))
        {
            return new Card(Helped, TooFew, NeedsMore);
        }

        double ratio = test.ScatterRatio;
        double margin = TestVerdict.Significant * test.ScatterRatioError;
        string figure = $"{NumberText.Ratio(ratio, test.ScatterRatioError)} of the conventional scatter";
        if (test.TrainingObservationCount > 0)
        {
            return new Card(Helped, "Not proven", $"{figure}, but the test included days that it was trained on");
        }

        string detail = $"{figure}, on held-out days";
        string change = NumberText.Percent(Math.Abs(ratio - 1));
        return ratio switch
        {
            _ when ratio + margin < 1 => new(Helped, $"Yes: {change} less scatter", detail, IsGood: true),
            _ when ratio - margin > 1 => new(Helped, $"No: {change} more scatter", detail, IsGood: false),
            _ => new(Helped, "No clear gain", detail),
        };
    }

    private static Card TestedHonesty(PulseStateModelTest test)
    {
        if (TestVerdict.HasTooFewPieces(test))
        {
            return new Card(Honest, TooFew, NeedsMore);
        }

        double ratio = test.ScatterOverError;
        string conventional = NumberText.Ratio(test.ConventionalScatterOverError);
        string figures = $"{NumberText.Ratio(ratio)}, and {conventional} without the model";
        string detail = $"Scatter over error is {figures}; 1 is honest";

        // An rms of n pieces is uncertain by 1/√(2n) of itself.
        double uncertainty = 1 / Math.Sqrt(2.0 * (test.PieceCount - test.ObservationCount));
        bool isWithinChance = !(Math.Abs(ratio - 1) > TestVerdict.Significant * uncertainty);
        return ratio switch
        {
            _ when HonestRange.Contains(ratio) => new(Honest, "Yes", detail, IsGood: true),
            _ when isWithinChance || !(ratio > 0) => new(Honest, TooFew, detail),
            > 1 => new(Honest, Invariant($"No: {ratio:0.0} times too small"), detail, IsGood: false),
            _ => new(Honest, Invariant($"No: {1 / ratio:0.0} times too large"), detail, IsGood: false),
        };
    }

    private static string Evidence(PulseStateModelTest test)
    {
        string pieces = NumberText.Count(test.PieceCount, "piece");
        string days = NumberText.Count(test.ObservationCount, "day");
        return $"The test timed {pieces} of {days} with the model and without it.";
    }

    private static Card UntestedGain(PulseStateModel? model, bool wasUsed)
    {
        if (model is null)
        {
            return wasUsed
                ? new Card(Helped, "Not known", "Neither the model nor a test of it was given")
                : new Card(Helped, "No model was used", "These arrival times are conventional");
        }

        if (model.Kind == StateModelKind.Conventional)
        {
            return NoGain;
        }

        string ratio = NumberText.Ratio(model.ScatterRatio, model.ScatterRatioError);
        string detail = $"{ratio} of the conventional scatter, on {HeldOut(model)}; not yet tested on other days";
        bool promisesGain = model.ScatterRatio + TestVerdict.Significant * model.ScatterRatioError < 1;
        string gain = $"{NumberText.Percent(1 - model.ScatterRatio)} less scatter";
        return new Card(Helped, $"It promises {(promisesGain ? gain : "no clear gain")}", detail);
    }

    private static string HeldOut(PulseStateModel model) => model.ObservationCount > 1
        ? $"its {NumberText.Count(model.ObservationCount, "training day")}, held out in turn"
        : "held-out pulses of its one training day";

    private static Card UntestedHonesty(CampaignDays? days)
    {
        if (days?.Toas.All(toa => toa.ErrorKind == ToaErrorKind.Formal) == true)
        {
            return new Card(Honest, "Not measured", "They count radiometer noise alone, and may be far too small");
        }

        double ratio = days is null ? double.NaN : DayToDayRatio(days, day => true);
        string detail = $"From day to day, scatter over error is {NumberText.Ratio(ratio)}; 1 is honest";
        return ratio switch
        {
            double.NaN => new(Honest, "Not tested", "That takes a test, or more dated days with one template"),
            _ when HonestRange.Contains(ratio) => new(Honest, "They seem so", detail, IsGood: true),
            > 1 => new(Honest, "Days scatter by more", detail, IsGood: false),
            _ => new(Honest, "Days scatter by less", detail),
        };
    }

    private static string? DayToDay(CampaignDays days)
    {
        double all = DayToDayRatio(days, day => true);
        if (double.IsNaN(all))
        {
            return null;
        }

        double sound = DayToDayRatio(days, day => !day.IsDoubtful);
        bool leavesSomeOut = days.Days.Any(day => day.IsDoubtful) && double.IsFinite(sound);
        string without = leavesSomeOut ? $", or {NumberText.Ratio(sound)} without the doubtful days" : "";
        string size = $"{NumberText.Ratio(all)} times their errors{without}";
        return $"From one day to the next, the offsets scatter by {size}. " +
            "That includes what the errors do not cover: the ephemeris, the interstellar medium and the instrument.";
    }

    /// <summary>Days without dates share no clock, so their offsets cannot be compared.</summary>
    private static double DayToDayRatio(CampaignDays days, Func<Day, bool> counts)
    {
        var offsets = days.Offsets().Where(item => counts(item.Day)).Select(item => item.Point);
        return days.Dates.IsByDate ? Neighbors.ScatterOverError([.. offsets]) : double.NaN;
    }
}
