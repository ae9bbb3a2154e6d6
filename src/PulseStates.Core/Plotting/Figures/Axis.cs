namespace PulseStates.Core.Plotting.Figures;

/// <summary>A numbered or named place on an axis.</summary>
internal readonly record struct Tick(double At, string Text)
{
    public static Tick[] Numbered(params double[] values) =>
        Array.ConvertAll(values, value => new Tick(value, NumberText.Tick(value)));
}

/// <summary>
/// One axis of a panel. How many ticks it gets is left to the output, which knows its room.
/// </summary>
/// <param name="Label">Empty for numbers alone, and null for no numbers either.</param>
internal sealed record Axis(string? Label, Interval Range)
{
    private const int MostSteps = 10;

    /// <summary>Whether it counts something, so that its ticks stand at whole numbers only.</summary>
    public bool Counts { get; init; }

    /// <summary>Ticks in place of round numbers.</summary>
    public Tick[]? FixedTicks { get; init; }

    /// <summary>Whether it runs over the bins of a profile.</summary>
    public bool IsPhase { get; init; }

    public bool IsNumbered => Label is not null;

    public bool IsLabelled => !string.IsNullOrEmpty(Label);

    /// <summary>The length of the longest text that a tick may have.</summary>
    public int Letters => IsNumbered
        ? Ticks(MostSteps).SelectMany(tick => tick.Text.Split('\n')).Append("").Max(line => line.Length)
        : 0;

    /// <summary>The same range with no numbers, for a panel that shares its neighbor's axis.</summary>
    public Axis Bare => this with { Label = null };

    /// <summary>An axis on which the logarithms to base 10 of values are drawn.</summary>
    public static Axis Logarithmic(string label, Interval powers)
    {
        double[] digits = powers.Length switch
        {
            > 3 => [1],
            > 1.3 => [1, 2, 5],
            _ => [1, 1.5, 2, 3, 5, 7],
        };
        List<Tick> ticks = [];
        for (double power = Math.Floor(powers.Low); power <= powers.High; power++)
        {
            foreach (double digit in digits)
            {
                ticks.Add(new Tick(power + Math.Log10(digit), NumberText.Tick(digit * Math.Pow(10, power))));
            }
        }

        return new Axis(label, powers) { FixedTicks = [.. ticks] };
    }

    /// <summary>The ticks for an axis that has room for about so many steps.</summary>
    public Tick[] Ticks(double room)
    {
        if (FixedTicks is not null)
        {
            return [.. FixedTicks.Where(tick => Range.Contains(tick.At))];
        }

        // One tick alone gives no scale.
        int steps = Math.Clamp((int)room, 2, Counts ? 2 * MostSteps : MostSteps);
        while (RoundValues(steps).Length < 2 && steps < MostSteps)
        {
            steps++;
        }

        return [.. RoundValues(steps).Select(value => new Tick(value, TextOf(value)))];
    }

    private double[] RoundValues(int steps) => Range.RoundValues(steps, leastStep: Counts ? 1 : 0);

    private string TextOf(double value) => Counts ? Invariant($"{value:0}") : NumberText.Tick(value);
}
