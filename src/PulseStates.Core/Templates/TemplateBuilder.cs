using PulseStates.Core.Numerics;

namespace PulseStates.Core.Templates;

/// <summary>
/// Makes one template from any number of observations. A few of them, held in memory, settle a draft; then each
/// observation is lined up on the draft and added to a stack, so memory does not grow with their number.
/// </summary>
internal sealed class TemplateBuilder
{
    /// <summary>The days that settle the draft, and the times that it is made anew from them.</summary>
    private const int DraftDays = 32, DraftRounds = 2;

    private readonly IReadOnlyList<PulseObservation> _observations;
    private readonly RunContext _context;
    private readonly TemplateGrid _grid;

    /// <summary>[observation].</summary>
    private readonly Contribution[] _contributions;

    private PulseStatesException? _firstFault;

    private TemplateBuilder(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        _observations = observations;
        _context = context;
        _grid = TemplateGrid.Of(observations, context);
        _contributions = [.. observations.Select(observation => new Contribution(observation))];
    }

    /// <summary>
    /// An observation that cannot be read, shows no pulse or has another shape is left out with a warning.
    /// </summary>
    public static PulseTemplate Build(IReadOnlyList<PulseObservation> observations, RunContext context)
    {
        if (observations.Count == 0)
        {
            throw new PulseStatesException("NoUsableData", "A template needs at least one observation.");
        }

        TemplateGrid.CheckOnePulsar(observations);
        return new TemplateBuilder(observations, context).Build();
    }

    public static PulseStatesException NoPulse(string? label = null) => new(
        "NoSignal", "No observation shows a pulse clearly enough for a template. Check the period and the DM.", label);

    private PulseTemplate Build()
    {
        using IEnumerator<TemplateDay> days = ReadDays().GetEnumerator();
        List<TemplateDay> held = FirstDays(days);

        Draft draft = Draft.Start(held);
        for (int round = 0; round < DraftRounds; round++)
        {
            draft = Redraft(draft, held);
        }

        AlignedDay[] aligned = Align(held, draft);
        ShapeScatter scatter = ShapeScatter.Of(aligned);
        var stack = new DayStack(_grid, draft, scatter);
        held.ForEach(day => Add(day, Array.Find(aligned, found => found.Day.Index == day.Index), stack, scatter));
        while (days.MoveNext())
        {
            Add(days.Current, AlignedDay.Of(days.Current, draft), stack, scatter);
        }

        return TemplateFinisher.Finish(stack.Mean(), _grid, _contributions, _context);
    }

    /// <summary>In an order that spreads the first few over the whole campaign.</summary>
    private IEnumerable<TemplateDay> ReadDays()
    {
        int count = _observations.Count;
        int stride = (count - 1) / DraftDays + 1;
        foreach ((int done, int index) in Enumerable.Range(0, count).OrderBy(index => index % stride).Index())
        {
            void Report(string _, double part) => _context.Progress("Reading observations", (done + part) / count);
            if (TryRead(index, _context.Apart(Report)) is { } day)
            {
                yield return day;
            }
        }
    }

    private TemplateDay? TryRead(int index, RunContext context)
    {
        try
        {
            return TemplateDay.Read(index, _observations[index], _grid, context);
        }
        catch (PulseStatesException fault) when (_observations.Count > 1)
        {
            _firstFault ??= fault;
            _context.Warn($"{fault.Message} It is left out of the template.");
            return null;
        }
    }

    private List<TemplateDay> FirstDays(IEnumerator<TemplateDay> days)
    {
        var held = new List<TemplateDay>();
        while (held.Count < DraftDays && days.MoveNext())
        {
            if (days.Current.SignalToNoise >= TemplateDay.LeastSignalToNoise)
            {
                held.Add(days.Current);
            }
            else
            {
                LeaveOutAsFaint(days.Current);
            }
        }

        return held.Count > 0 ? held : throw _firstFault ?? NoPulse(_observations[0].Label);
    }

    private Draft Redraft(Draft draft, List<TemplateDay> days)
    {
        AlignedDay[] aligned = Align(days, draft);
        var stack = new DayStack(_grid, draft, ShapeScatter.Of(aligned));
        Array.ForEach(aligned, day => stack.Add(day));
        return Draft.Of(stack.Mean());
    }

    private AlignedDay[] Align(List<TemplateDay> days, Draft draft)
    {
        var fitted = new AlignedDay?[days.Count];
        Workers.For(days.Count, _context, day => fitted[day] = AlignedDay.Of(days[day], draft));
        AlignedDay[] aligned = [.. fitted.OfType<AlignedDay>()];
        return aligned.Length > 0 ? aligned : throw NoPulse(days[0].Observation.Label);
    }

    private void Add(TemplateDay day, AlignedDay? aligned, DayStack stack, ShapeScatter scatter)
    {
        if (aligned is null)
        {
            LeaveOutAsFaint(day);
            return;
        }

        var contribution = Contribution.Of(aligned, stack.Add(aligned), scatter.Misfit(aligned));
        _contributions[day.Index] = contribution;
        if (contribution.Weight == 0)
        {
            double times = Math.Sqrt(contribution.Misfit);
            _context.Warn(
                Invariant($"{day.Observation.Label}: its shape differs {times:0.#} times as much as the usual one's, ")
                + "so it is left out of the template. Look at it for interference, smearing or another mode.");
        }
    }

    private void LeaveOutAsFaint(TemplateDay day) =>
        _context.Warn($"{day.Observation.Label}: is too faint to be lined up, so it is left out of the template.");
}
